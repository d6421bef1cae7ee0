/* A file of many vCards. */
#pragma once

#include "codec/vcard/vcard.h"

struct vcard_piece {
    struct bytes text; /* a view of the stream */
    size_t line;       /* where it starts, counted from 1 */
    bool is_card;      /* it starts with BEGIN:VCARD; otherwise it is stray text between cards */
};

struct vcard_pieces LIST_OF(struct vcard_piece);

/* A card that lacks its END stops at the next BEGIN, so that it alone fails to parse. */
struct vcard_pieces vcard_split(struct arena *mem, struct bytes stream);
