#include "base/hex.h"

int hex_digit(int character)
{
    if (character >= '0' && character <= '9')
        return character - '0';
    if (character >= 'a' && character <= 'f')
        return character - 'a' + 10;
    if (character >= 'A' && character <= 'F')
        return character - 'A' + 10;
    return -1;
}

int hex_pair(struct bytes text)
{
    if (text.len < 2 || hex_digit(text.data[0]) < 0 || hex_digit(text.data[1]) < 0)
        return -1;
    return hex_digit(text.data[0]) * 16 + hex_digit(text.data[1]);
}

char *hex_encode(struct arena *mem, struct bytes bytes)
{
    static const char digits[] = "0123456789abcdef";
    char *text = arena_alloc(mem, bytes.len * 2 + 1, 1);
    for (size_t i = 0; i < bytes.len; i++) {
        text[i * 2] = digits[bytes.data[i] >> 4];
        text[i * 2 + 1] = digits[bytes.data[i] & 0x0F];
    }
    return text;
}

bool hex_decode(struct arena *mem, struct bytes text, struct bytes *out)
{
    uint8_t *data = arena_alloc(mem, text.len / 2, 1);
    size_t len = 0;
    uint8_t high, low;
    while (bytes_take_byte(&text, &high)) {
        if (high == ' ')
            continue;
        if (!bytes_take_byte(&text, &low) || hex_digit(high) < 0 || hex_digit(low) < 0)
            return false;
        data[len++] = (uint8_t)(hex_digit(high) * 16 + hex_digit(low));
    }
    *out = (struct bytes){ data, len };
    return true;
}
