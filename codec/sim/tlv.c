#include "codec/sim/tlv.h"

#include <assert.h>

enum {
    TAG_CONTINUES = 0x1F, /* in the low bits of the first byte */
    LENGTH_LONG_FORM = 0x80,
    LENGTH_MAX_BYTES = 2,
};

static bool take_tag(struct bytes *rest, unsigned *tag)
{
    struct bytes taken;
    if (tlv_is_padding(*rest) ||
        !bytes_take(rest, (rest->data[0] & TAG_CONTINUES) == TAG_CONTINUES ? 2 : 1, &taken))
        return false;
    *tag = bytes_big_endian(taken);
    return true;
}

static bool take_length(struct bytes *rest, size_t *len)
{
    uint8_t first;
    if (!bytes_take_byte(rest, &first))
        return false;
    if (first < LENGTH_LONG_FORM) {
        *len = first;
        return true;
    }
    size_t count = first - LENGTH_LONG_FORM;
    struct bytes taken;
    if (count == 0 || count > LENGTH_MAX_BYTES || !bytes_take(rest, count, &taken))
        return false;
    *len = bytes_big_endian(taken);
    return true;
}

bool tlv_take(struct bytes *rest, struct tlv *out)
{
    struct bytes after = *rest;
    struct tlv object;
    size_t len;
    if (!take_tag(&after, &object.tag) || !take_length(&after, &len) ||
        !bytes_take(&after, len, &object.value))
        return false;
    *rest = after;
    *out = object;
    return true;
}

bool tlv_is_padding(struct bytes rest)
{
    return rest.len == 0 || rest.data[0] == 0xFF || rest.data[0] == 0x00;
}

bool tlv_find(struct bytes objects, unsigned tag, struct bytes *value)
{
    for (struct tlv object; tlv_take(&objects, &object);) {
        if (object.tag == tag) {
            *value = object.value;
            return true;
        }
    }
    return false;
}

void tlv_add(struct buffer *out, uint8_t tag, struct bytes value)
{
    assert(value.len <= TLV_MAX_ADDED);
    buffer_add_byte(out, tag);
    if (value.len >= LENGTH_LONG_FORM)
        buffer_add_byte(out, LENGTH_LONG_FORM + 1);
    buffer_add_byte(out, (uint8_t)value.len);
    buffer_add(out, value);
}
