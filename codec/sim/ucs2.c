#include "codec/sim/ucs2.h"

#include "codec/text/utf8.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATES_END = 0xE000,
    PADDING = 0xFFFF,
};

bool ucs2_is_surrogate(uint32_t character)
{
    return character >= HIGH_SURROGATES && character < SURROGATES_END;
}

/* Joins a high surrogate with the low one at the front of `rest`, if there is one. */
static uint32_t join_surrogates(uint32_t high, struct bytes *rest)
{
    uint32_t low = bytes_big_endian(bytes_slice(*rest, 0, 2));
    if (high < HIGH_SURROGATES || high >= LOW_SURROGATES || low < LOW_SURROGATES || low >= SURROGATES_END)
        return high;
    *rest = bytes_slice(*rest, 2, rest->len);
    return 0x10000 + ((high - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
}

bool ucs2_decode(struct arena *mem, struct bytes units, const char **text)
{
    struct buffer decoded = { .mem = mem };
    struct bytes unit;
    bool is_valid = true;
    while (bytes_take(&units, 2, &unit) && !bytes_all(unit, 0xFF) && !bytes_all(unit, 0x00)) {
        uint32_t character = join_surrogates(bytes_big_endian(unit), &units);
        is_valid &= !ucs2_is_surrogate(character);
        utf8_add(&decoded, character);
    }
    *text = buffer_text(&decoded);
    return is_valid;
}

bool ucs2_add_text(struct buffer *units, const char *text)
{
    uint32_t character;
    for (struct bytes rest = bytes_of(text); utf8_take(&rest, &character);) {
        if (character >= PADDING)
            return false;
        buffer_add_byte(units, (uint8_t)(character >> 8));
        buffer_add_byte(units, (uint8_t)character);
    }
    return true;
}
