#include "codec/sim/value.h"

#include <string.h>

#include "codec/sim/alpha.h"
#include "codec/sim/gsm.h"
#include "codec/sim/tlv.h"
#include "codec/sim/ucs2.h"
#include "codec/text/utf8.h"

enum {
    GSM_AT_SIGN = 0x00,
    ASCII_AT_SIGN = 0x40,
    TAG_URI = 0x80,
    TAG_FREE_LABEL = 0x80,
    TAG_FREE_CONTENT = 0x81,
    SCHEME_OCTETS = 0x04,
    SCHEME_UCS2 = 0x08,
};

static bool is_blank(struct bytes field)
{
    return field.len == 0 || field.data[0] == 0xFF || bytes_all(field, 0x00);
}

bool email_decode(struct arena *mem, struct bytes field, const char **address)
{
    if (is_blank(field) || field.data[0] >= 0x80 || memchr(field.data, GSM_AT_SIGN, field.len))
        return alpha_decode(mem, field, address);
    /* No "@" at all: the writer may have used the ASCII one, which is "¡" in the GSM alphabet. */
    uint8_t *mended = (uint8_t *)arena_text(mem, field);
    uint8_t *at_sign = memchr(mended, ASCII_AT_SIGN, field.len);
    if (at_sign && at_sign > mended && at_sign[-1] != GSM_ESCAPE)
        *at_sign = GSM_AT_SIGN;
    return alpha_decode(mem, (struct bytes){ mended, field.len }, address);
}

static enum shortfall deliver(struct bytes encoded, size_t size, struct bytes *out)
{
    if (encoded.len > size)
        return SHORTFALL_TOO_LONG;
    *out = encoded;
    return SHORTFALL_NONE;
}

enum shortfall email_encode(struct arena *mem, const char *address, size_t size, struct bytes *out)
{
    struct bytes septets;
    return gsm_encode(mem, address, &septets) ? deliver(septets, size, out) : SHORTFALL_CHARACTERS;
}

bool uri_take(struct arena *mem, struct bytes *rest, const char **uri)
{
    struct tlv object = { .tag = TAG_URI };
    if (!is_blank(*rest) &&
        (!tlv_take(rest, &object) || object.tag != TAG_URI || !utf8_is_clean(object.value)))
        return false;
    *uri = arena_text(mem, object.value);
    return true;
}

enum shortfall uri_encode(struct arena *mem, const char *uri, size_t size, struct bytes *out)
{
    struct buffer object = { .mem = mem };
    if (strlen(uri) > size)
        return SHORTFALL_TOO_LONG;
    tlv_add(&object, TAG_URI, bytes_of(uri));
    return deliver(buffer_bytes(&object), size, out);
}

/* A text string of TS 31.111 8.15: a data coding scheme, then the text. */
static bool take_text_string(struct arena *mem, struct bytes *rest, unsigned tag, const char **text)
{
    struct tlv object;
    uint8_t scheme = SCHEME_OCTETS;
    if (!tlv_take(rest, &object) || object.tag != tag)
        return false;
    bytes_take_byte(&object.value, &scheme);
    if (gsm_coding_of(scheme) == GSM_CODING_UCS2)
        return ucs2_decode(mem, object.value, text);
    if (gsm_coding_of(scheme) == GSM_CODING_PACKED) {
        object.value = gsm_unpack(mem, object.value, SIZE_MAX);
        /* Seven spare bits at the end hold a CR, lest they read as "@" (TS 23.038 6.1.2.3.1). */
        if (object.value.len > 0 && object.value.len % 8 == 0 &&
            object.value.data[object.value.len - 1] == '\r')
            object.value.len--;
    }
    *text = gsm_decode(mem, object.value);
    return true;
}

bool free_format_decode(struct arena *mem, struct bytes record, const char **label, const char **content)
{
    *label = *content = "";
    return is_blank(record) || (take_text_string(mem, &record, TAG_FREE_LABEL, label) &&
                                take_text_string(mem, &record, TAG_FREE_CONTENT, content));
}

static enum shortfall add_text_string(struct buffer *record, uint8_t tag, const char *text)
{
    struct buffer value = { .mem = record->mem };
    struct bytes septets;
    bool is_gsm = gsm_encode(record->mem, text, &septets);
    if (text[0] != '\0')
        buffer_add_byte(&value, is_gsm ? SCHEME_OCTETS : SCHEME_UCS2);
    if (is_gsm)
        buffer_add(&value, septets);
    else if (!ucs2_add_text(&value, text))
        return SHORTFALL_CHARACTERS;
    if (value.len > TLV_MAX_ADDED)
        return SHORTFALL_TOO_LONG;
    tlv_add(record, tag, buffer_bytes(&value));
    return SHORTFALL_NONE;
}

enum shortfall free_format_encode(struct arena *mem, const char *label, const char *content, size_t size,
                                  struct bytes *out)
{
    struct buffer record = { .mem = mem };
    if (strlen(label) + strlen(content) > size * 3) /* no character takes more UTF-8 for each byte here */
        return SHORTFALL_TOO_LONG;
    enum shortfall shortfall = add_text_string(&record, TAG_FREE_LABEL, label);
    if (shortfall == SHORTFALL_NONE)
        shortfall = add_text_string(&record, TAG_FREE_CONTENT, content);
    return shortfall == SHORTFALL_NONE ? deliver(buffer_bytes(&record), size, out) : shortfall;
}
