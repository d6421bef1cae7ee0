/* BER-TLV objects (ISO/IEC 8825-1) as cards use them: in an FCP, EF_DIR, EF_ARR, EF_PURI and EF_ICE_FF. */
#pragma once

#include "base/buffer.h"

enum {
    TLV_MAX_ADDED = UINT8_MAX
};

struct tlv {
    unsigned tag; /* of one or two bytes */
    struct bytes value;
};

/* Moves the first object of `rest` into `out`. False, with both untouched, at the end, at padding (FF or 00)
 * and where the object runs past `rest`; tlv_is_padding tells the last case from the others. */
bool tlv_take(struct bytes *rest, struct tlv *out);

/* Whether no further object starts in `rest`. */
bool tlv_is_padding(struct bytes rest);

/* The value of the first object with this tag. It does not look inside objects. */
bool tlv_find(struct bytes objects, unsigned tag, struct bytes *value);

/* Appends an object whose value has at most TLV_MAX_ADDED bytes. */
void tlv_add(struct buffer *out, uint8_t tag, struct bytes value);
