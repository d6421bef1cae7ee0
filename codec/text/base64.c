#include "codec/text/base64.h"

#include "codec/text/ascii.h"

enum {
    DIGIT_BITS = 6,
    DIGIT_MASK = 0x3F,
};

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

char *base64_encode(struct arena *mem, struct bytes bytes)
{
    char *text = arena_alloc(mem, (bytes.len + 2) / 3 * 4 + 1, 1), *end = text;
    for (size_t at = 0; at < bytes.len; at += 3) {
        struct bytes group = bytes_slice(bytes, at, 3);
        uint32_t bits = bytes_big_endian(group) << 8 * (3 - group.len);
        for (size_t i = 0; i < 4; i++)
            *end++ = (char)(i <= group.len ? alphabet[bits >> DIGIT_BITS * (3 - i) & DIGIT_MASK] : '=');
    }
    return text;
}

static int digit_value(uint8_t character)
{
    if (ascii_is_letter(character))
        return character <= 'Z' ? character - 'A' : character - 'a' + 26;
    if (ascii_is_digit(character))
        return character - '0' + 52;
    return character == '+' ? 62 : character == '/' ? 63 : -1;
}

bool base64_decode(struct arena *mem, struct bytes text, struct bytes *out)
{
    uint8_t *decoded = arena_alloc(mem, text.len / 4 * 3 + 3, 1);
    size_t len = 0;
    uint32_t bits = 0, bit_count = 0;
    bool is_padded = false;
    for (uint8_t character; bytes_take_byte(&text, &character);) {
        is_padded |= character == '=';
        if (character == '=' || character == '\r' || character == '\n' || ascii_is_blank(character))
            continue;
        int value = digit_value(character);
        if (value < 0 || is_padded)
            return false;
        bits = bits << DIGIT_BITS | (uint32_t)value;
        bit_count += DIGIT_BITS;
        if (bit_count >= 8) {
            bit_count -= 8;
            decoded[len++] = (uint8_t)(bits >> bit_count);
        }
    }
    if (bit_count == DIGIT_BITS) /* a lone last digit holds no byte */
        return false;
    *out = (struct bytes){ decoded, len };
    return true;
}
