#include "codec/sim/alpha.h"

#include "codec/sim/gsm.h"
#include "codec/sim/ucs2.h"
#include "codec/text/utf8.h"

enum {
    FORM_PLAIN = 0x80, /* two bytes for each character */
    FORM_PAGE = 0x81,  /* a count, a page of 128 characters, then one byte for each */
    FORM_BASE = 0x82,  /* the same with a window that starts anywhere */
    FORM_BLANK = 0xFF,
    WINDOW = 0x80, /* its size, and the bit that marks a byte as an offset into it */
    PAGE_COUNT = 0x100,
    UCS2_LAST = 0xFFFE,
};

static bool decode_windowed(struct arena *mem, uint8_t form, struct bytes rest, const char **text)
{
    uint8_t count;
    struct bytes start, characters;
    if (!bytes_take_byte(&rest, &count) || !bytes_take(&rest, form == FORM_PAGE ? 1 : 2, &start) ||
        !bytes_take(&rest, count, &characters))
        return false;
    uint32_t base = bytes_big_endian(start) * (form == FORM_PAGE ? WINDOW : 1);
    struct buffer decoded = { .mem = mem };
    while (characters.len > 0) {
        uint8_t byte = characters.data[0];
        if (byte < WINDOW) {
            utf8_add(&decoded, gsm_take_character(&characters));
            continue;
        }
        uint32_t character = base + byte - WINDOW;
        if (character == 0 || character > UCS2_LAST || ucs2_is_surrogate(character))
            return false;
        utf8_add(&decoded, character);
        bytes_take_byte(&characters, &byte);
    }
    *text = buffer_text(&decoded);
    return true;
}

static bool decode_plain(struct arena *mem, struct bytes units, const char **text)
{
    const char *decoded;
    if (!ucs2_decode(mem, units, &decoded))
        return false;
    *text = decoded;
    return true;
}

static bool decode_gsm(struct arena *mem, struct bytes field, const char **text)
{
    for (size_t i = 0; i < field.len && field.data[i] != FORM_BLANK; i++)
        if (field.data[i] >= WINDOW)
            return false;
    *text = gsm_decode(mem, field);
    return true;
}

bool alpha_decode(struct arena *mem, struct bytes field, const char **text)
{
    /* Some cards come filled with 00, which would read as a row of "@". */
    if (bytes_all(field, 0x00)) {
        *text = "";
        return true;
    }
    uint8_t form = field.data[0];
    struct bytes rest = bytes_slice(field, 1, field.len);
    if (form == FORM_PLAIN)
        return decode_plain(mem, rest, text);
    if (form == FORM_PAGE || form == FORM_BASE)
        return decode_windowed(mem, form, rest, text);
    return decode_gsm(mem, field, text);
}

struct span {
    uint32_t lowest, highest;
};

/* The span of the characters that the GSM alphabet lacks; `highest` is 0 if there are none. */
static struct span span_beyond_gsm(struct arena *mem, const char *text)
{
    struct span span = { UINT32_MAX, 0 };
    struct buffer septets = { .mem = mem };
    uint32_t character;
    for (struct bytes rest = bytes_of(text); utf8_take(&rest, &character);) {
        if (gsm_add_character(&septets, character))
            continue;
        span.lowest = character < span.lowest ? character : span.lowest;
        span.highest = character > span.highest ? character : span.highest;
    }
    return span;
}

static void add_windowed(struct buffer *field, const char *text, struct span span)
{
    uint32_t page = span.lowest / WINDOW;
    bool is_paged = page == span.highest / WINDOW && page < PAGE_COUNT;
    uint32_t base = is_paged ? page * WINDOW : span.lowest;
    struct buffer characters = { .mem = field->mem };
    uint32_t character;
    for (struct bytes rest = bytes_of(text); utf8_take(&rest, &character);) {
        if (!gsm_add_character(&characters, character))
            buffer_add_byte(&characters, (uint8_t)(WINDOW + character - base));
    }
    buffer_add_byte(field, is_paged ? FORM_PAGE : FORM_BASE);
    buffer_add_byte(field, (uint8_t)characters.len); /* no record is longer than 255 bytes */
    if (!is_paged)
        buffer_add_byte(field, (uint8_t)(base >> 8));
    buffer_add_byte(field, (uint8_t)(is_paged ? page : base));
    buffer_add(field, buffer_bytes(&characters));
}

/* The text in the first form that can express it within `size`, or else in its plainest form. */
static bool add_text(struct buffer *field, const char *text, size_t size)
{
    struct bytes septets;
    if (gsm_encode(field->mem, text, &septets)) {
        buffer_add(field, septets);
        return true;
    }
    struct span span = span_beyond_gsm(field->mem, text);
    if (span.highest <= UCS2_LAST && span.highest - span.lowest < WINDOW) {
        add_windowed(field, text, span);
        if (field->len <= size)
            return true;
        field->len = 0;
    }
    buffer_add_byte(field, FORM_PLAIN);
    return ucs2_add_text(field, text);
}

bool alpha_encode(struct arena *mem, const char *text, size_t size, struct bytes *field)
{
    struct buffer encoded = { .mem = mem };
    if (!add_text(&encoded, text, size) || encoded.len > size)
        return false;
    buffer_pad(&encoded, size, FORM_BLANK);
    *field = buffer_bytes(&encoded);
    return true;
}
