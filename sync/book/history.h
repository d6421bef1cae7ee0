/* Every version of every contact, deletions and lost conflicts too. Restoring is a change like any other, so
 * it can itself be undone. */
#pragma once

#include "db/versions.h"
#include "sync/book/contacts.h"

/* A version is kept for this long after it stopped being current, unless the operator says otherwise. */
enum {
    HISTORY_DEFAULT_DAYS = 365
};

bool history_list(struct arena *mem, struct db *db, const struct book *book,
                  const struct version_filter *filter, struct versions *versions, struct error *err);

/* Makes the vCard of that version current; for a deletion, that is the vCard that was deleted.
 * ERROR_CONFLICT if another contact has taken its UID. */
bool history_restore_version(struct arena *mem, struct db *db, const struct principal *who,
                             const struct book *book, int64_t version_id, struct contact *contact,
                             struct error *err);

struct restored {
    size_t added, changed, deleted;
};

/* Puts the book back as it was at `time`; or one contact, unless `contact_id` is 0.
 * ERROR_CONFLICT if history no longer reaches back so far. */
bool history_restore_as_of(struct db *db, const struct principal *who, const struct book *book,
                           int64_t contact_id, int64_t time, struct restored *restored, struct error *err);

/* Drops one batch of the versions that stopped being current before `cutoff`. */
bool history_prune(struct db *db, int64_t cutoff, bool *has_more, struct error *err);
