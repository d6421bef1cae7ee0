/* A place where cards come and go: a PC/SC reader, or an image file, whose card is there while the file is.
 * A source is used by one thread at a time, and its transports do not depend on it. */
#pragma once

#include "card/transport.h"

/* Tells one stay of a card from the next. */
typedef uint64_t stay_id;
#define STAY_NO_CARD ((stay_id)0)
#define STAY_NO_READER UINT64_MAX

struct source_ops {
    /* The present stay, as soon as it is not `known`, or after `timeout` milliseconds. */
    stay_id (*wait)(void *self, stay_id known, int64_t timeout);
    bool (*connect)(void *self, struct transport *transport, struct error *err);
    void (*close)(void *self);
};

struct source {
    const struct source_ops *ops;
    void *self;
    const char *name; /* good until `close` */
};

static inline bool stay_has_card(stay_id stay)
{
    return stay != STAY_NO_CARD && stay != STAY_NO_READER;
}
