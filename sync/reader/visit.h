/* A visit to a card: read it, let the engine merge and plan, write the plan, and confirm. The server's
 * readers, an agent's and the command line all come through here. */
#pragma once

#include "card/card.h"
#include "sync/reader/backend.h"

/* Set the first members and zero the rest. It lasts as long as the card stays, and ends with visit_forget. */
struct visit {
    struct backend backend;
    struct card *card;
    const char *reader; /* for events; may be NULL */
    bool never_holds;

    /* The card as the last complete sync left it. */
    struct arena mem;
    struct snapshot snapshot;
    bool has_snapshot;
    unsigned disturbances;
    struct visit_remainder remainder;
};

enum visit_basis {
    VISIT_READ_AFRESH, /* unless the owner trusts the card's counters */
    VISIT_FROM_MEMORY, /* while the counters and every record to be written are as we left them */
};

/* One whole sync, in a card transaction of its own. `job` tells what was written and what did not decode. */
bool visit_sync(struct arena *mem, struct visit *visit, enum visit_basis basis, struct engine_job *job,
                struct error *err);

struct visit_change {
    bool (*make)(void *self, struct error *err);
    void *self;
};

/* Syncs, makes a change in the store, and syncs that. As a rule it holds the card throughout and reads it
 * once. */
bool visit_sync_change(struct arena *mem, struct visit *visit, struct visit_change change,
                       struct engine_job *job, struct error *err);

/* Whether another program has had its way with the card since the last complete sync. */
bool visit_is_stale(const struct visit *visit);

void visit_forget(struct visit *visit);
