#include "codec/sim/pin_code.h"

#include <string.h>

bool pin_is_valid(const char *text)
{
    size_t len = strlen(text);
    return len >= PIN_MIN_LEN && len <= PIN_LEN && strspn(text, "0123456789") == len;
}

bool puk_is_valid(const char *text)
{
    return pin_is_valid(text) && strlen(text) == PIN_LEN;
}

void pin_encode(const char *text, uint8_t out[PIN_LEN])
{
    for (size_t i = 0; i < PIN_LEN; i++)
        out[i] = *text ? (uint8_t)*text++ : 0xFF;
}

/* Unlike other BCD on the card, this is not swapped. */
bool hidden_key_matches(struct bytes content, const char *text)
{
    uint32_t key = 0;
    for (size_t i = 0; i < PIN_LEN; i++)
        key = key << 4 | (*text ? (uint32_t)(*text++ - '0') : 0x0F);
    return content.len == HIDDEN_KEY_LEN && bytes_big_endian(content) == key;
}
