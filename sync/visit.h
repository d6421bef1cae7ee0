/* A visit to a card: read it, let the engine merge and plan, write the plan, and confirm. The server's
 * readers and the command line make visits; an agent makes the card's half, and its server the store's. */
#pragma once

#include "card/card.h"
#include "sync/engine.h"

/* Set the first members and zero the rest. It lasts as long as the card stays, and ends with visit_forget. */
struct visit {
    struct db *db;
    struct card *card;
    const char *reader; /* for events; may be NULL */
    bool never_holds;

    /* The card as the last complete sync left it. */
    struct arena mem;
    struct snapshot snapshot;
    bool has_snapshot;
    unsigned disturbances;
};

enum visit_basis {
    VISIT_READ_AFRESH, /* unless the owner trusts the card's counters */
    VISIT_FROM_MEMORY, /* while the counters and every record to be written are as we left them */
};

/* One whole sync, in a card transaction of its own. `job` tells what was written and what did not decode. */
bool visit_sync(struct arena *mem, struct visit *visit, enum visit_basis basis, struct engine_job *job,
                struct error *err);

/* Whether another program has had its way with the card since the last complete sync. */
bool visit_is_stale(const struct visit *visit);

void visit_forget(struct visit *visit);

/* How the writing of a job went. */
struct visit_outcome {
    const char *iccid, *reader;
    const char *job_id; /* NULL if the counters showed that there was nothing to do */
    size_t steps_done;
    bool is_complete, is_held;
};

/* The store's last step: confirms the job and, if it is complete, records the card as synced or held. */
bool visit_conclude(struct db *db, const struct visit_outcome *outcome, struct error *err);
