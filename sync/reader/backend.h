/* The store as the side with the card sees it: this process's own, or that of a server across the network,
 * for an agent. A backend is used by one thread at a time. */
#pragma once

#include "db/cards.h"
#include "sync/engine/engine.h"

/* How the writing of a job went. */
struct visit_outcome {
    const char *iccid, *reader;
    const char *job_id; /* NULL if the counters showed that there was nothing to do */
    size_t steps_done;
    bool is_complete;
};

/* What a complete sync has left for a person to do. */
struct visit_remainder {
    bool is_held, needs_pin2;
};

struct backend_ops {
    /* The card is there, locked or not. Reporting it again makes no event. */
    bool (*report_presence)(void *self, const char *iccid, const struct presence *presence,
                            struct error *err);
    bool (*report_removal)(void *self, const char *iccid, const struct presence *presence, struct error *err);
    bool (*report_failure)(void *self, const char *iccid, const char *reader, const char *reason,
                           struct error *err);

    bool (*trusts_counters)(void *self, const char *iccid, bool *trusts, struct error *err);

    /* As in engine.h. */
    bool (*has_work)(void *self, const char *iccid, bool *has_work, struct error *err);
    bool (*counters_suffice)(void *self, const struct snapshot *counters, bool *suffice, struct error *err);
    bool (*prepare)(void *self, struct arena *mem, const struct snapshot *snapshot,
                    const struct engine_options *options, struct engine_job *job, struct error *err);

    /* Confirms the job and, if it is complete, records the card as synced or held. */
    bool (*conclude)(void *self, const struct visit_outcome *outcome, struct visit_remainder *remainder,
                     struct error *err);

    void (*close)(void *self);
};

struct backend {
    const struct backend_ops *ops;
    void *self;
};

/* Closing it closes `db`; whoever only lends a handle does not. */
struct backend backend_of_store(struct db *db);
