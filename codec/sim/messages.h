/* The short messages on a card, with the parts of a concatenated one joined. */
#pragma once

#include "codec/sim/sms.h"
#include "codec/sim/snapshot.h"

struct message_records LIST_OF(size_t);

struct message {
    struct sms first;  /* its earliest part on the card, but unread if any part is */
    const char *text;  /* clean UTF-8, with "[…]" for parts that are missing; "" if it is data */
    struct bytes data; /* of a message in 8-bit coding */
    struct message_records records; /* in the order of the parts */
};

struct messages LIST_OF(struct message);

struct inbox {
    struct messages messages; /* in the order of their first records */
    size_t capacity, used;    /* in records */
    struct strings warnings;  /* each names a record */
};

struct inbox inbox_decode(struct arena *mem, const struct snapshot *snapshot);
