/* The engine: from a snapshot of a card to changes in the shadow and a write plan. It does no card I/O, so a
 * local reader, an image, a remote agent and a dry run all come through here:
 *
 *     read a snapshot -> engine_prepare -> apply the plan -> engine_confirm
 *
 * Nothing is kept in memory between the two calls, and a missing confirmation is a tear like any other. */
#pragma once

#include "base/error.h"
#include "codec/sim/entry.h"
#include "codec/sim/plan.h"

struct db;

struct engine_options {
    bool has_pin2;       /* PIN2 is verified, so books that need it may be written */
    bool has_hidden_key; /* the right hidden key was given, so the hidden book takes part */
    bool never_holds;    /* accept a mass deletion at once; history still keeps every contact */
    bool is_read_only;   /* the card cannot be written: follow it, and plan nothing */
};

enum sync_action {
    SYNC_ADD,
    SYNC_CHANGE,
    SYNC_DELETE,
    SYNC_OVERFLOW, /* it is left without a slot */
    SYNC_CONFLICT, /* both sides changed a field; the card's value goes to history */
};

/* "add", "change", "delete", "overflow" or "conflict". */
const char *sync_action_name(enum sync_action action);

/* What a sync does with one contact, in one direction. */
struct sync_change {
    const char *book; /* its public id */
    int64_t contact_id;
    const char *name; /* for people */
    bool is_to_card;
    enum sync_action action;
    struct entry entry, shortfalls; /* to the card: what it will hold, and what it will not */
};

struct sync_changes LIST_OF(struct sync_change);

struct engine_job {
    const char *iccid;
    const char *id;          /* names the journalled plan in engine_confirm */
    struct plan plan;        /* for all of the card's books; often empty */
    struct strings warnings; /* each names a file and a record, never a contact */
    struct sync_changes changes;
    bool is_held; /* some book waits for its owner's choice */
};

/* Merges each book that the snapshot holds, and journals the plan, in one transaction. Makes the card and its
 * books when they are new, and keeps the first snapshot. The snapshot is not changed. */
bool engine_prepare(struct arena *mem, struct db *db, const struct snapshot *snapshot,
                    const struct engine_options *options, struct engine_job *job, struct error *err);

/* Records that the card acknowledged the first `steps_done` steps. Call it after every engine_prepare, also
 * when the plan was empty or broke off. ERROR_CONFLICT if a later plan has replaced this one. */
bool engine_confirm(struct db *db, const char *iccid, const char *job_id, size_t steps_done,
                    struct error *err);

/* Whether the shadow has changed since the card's last complete sync. Cheap enough to poll. */
bool engine_has_work(struct db *db, const char *iccid, bool *has_work, struct error *err);

/* Whether a full read can be spared: the owner trusts this card's counters, nothing waits for it, and
 * `counters`, a snapshot of EF_ICCID, EF_DIR, EF_PSC, EF_CC and EF_PUID alone, shows those of the
 * last sync. */
bool engine_counters_suffice(struct db *db, const struct snapshot *counters, bool *suffice,
                             struct error *err);
