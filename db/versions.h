/* The versions table: change log and history in one. The rules are in sync/book/history.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

#define VERSION_ADD "add"
#define VERSION_CHANGE "change"
#define VERSION_DELETE "delete"
#define VERSION_CONFLICT "conflict"

struct version {
    int64_t id; /* rises in commit order, across all books */
    int64_t book_id, contact_id, seq, time;
    const char *action; /* one of the four above */
    const char *who;
    struct bytes vcard; /* what was written, what was deleted, or what lost the conflict */
};

struct versions LIST_OF(struct version);

/* Members left zero do not narrow the list, which has the newest first. */
struct version_filter {
    int64_t contact_id;
    const char *action;
    int64_t before; /* an id */
    size_t limit;
};

bool db_version_insert(struct db *db, const struct version *version, struct error *err);

/* ERROR_NOT_FOUND if the book has no such version. */
bool db_version_get(struct arena *mem, struct db *db, int64_t book_id, int64_t id, struct version *version,
                    struct error *err);
bool db_versions_list(struct arena *mem, struct db *db, int64_t book_id, const struct version_filter *filter,
                      struct versions *versions, struct error *err);

/* For each contact changed after `time` (or for `contact_id` alone, unless that is 0), the version that was
 * current at `time`. Its action is VERSION_DELETE if the contact did not exist then. */
bool db_versions_as_of(struct arena *mem, struct db *db, int64_t book_id, int64_t contact_id, int64_t time,
                       struct versions *versions, struct error *err);

/* Drops one batch of the versions that had stopped being current by `cutoff`. Call it in a transaction. */
bool db_versions_prune(struct db *db, int64_t cutoff, bool *has_more, struct error *err);

/* The earliest time as of which pruning has left history complete; 0 if nothing was ever pruned. */
bool db_versions_horizon(struct db *db, int64_t *time, struct error *err);
