/* The way to one card, real or virtual: it carries bytes and knows nothing of their meaning.
 * A transport is used by one thread at a time. */
#pragma once

#include "base/error.h"
#include "base/list.h"

enum {
    REPLY_MAX_LEN = 256 + 2
};

/* Data, then the status word. */
struct raw_reply {
    uint8_t bytes[REPLY_MAX_LEN];
    size_t len;
};

/* Any of these fails with ERROR_CARD_GONE once the card has left. */
struct transport_ops {
    /* Waits until no other program is using the card, and keeps them out until `end`. Sets *was_disturbed if
     * one has reset or changed the card since we last had it. */
    bool (*begin)(void *self, bool *was_disturbed, struct error *err);
    /* ERROR_CARD_CHANGED if the card was reset all the same. */
    bool (*exchange)(void *self, struct bytes command, struct raw_reply *reply, struct error *err);
    /* When this fails, what was written since `begin` may be lost. */
    bool (*end)(void *self, bool resets_card, struct error *err);
    void (*close)(void *self, bool resets_card);
};

struct transport {
    const struct transport_ops *ops;
    void *self;
    bool is_t1;                  /* not T=0: a command that wants data back must say so */
    bool is_read_only;           /* a foreign dump */
    const struct strings *notes; /* what such a dump lacks; or NULL */
};
