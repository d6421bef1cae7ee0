/* What an operator does to the store as a whole. These check no permission. */
#pragma once

#include "base/list.h"
#include "db/db.h"

/* Makes the store what the backup holds, all or nothing. Every book gets a new epoch, so a client that
 * presents an older sync token is sent back to a full sync. A store that has users or cards is ERROR_CONFLICT
 * unless `may_replace`, and is then saved in `folder` first. */
bool maintenance_restore(struct db *db, const char *backup, bool may_replace, const char *folder,
                         size_t *rows, struct error *err);

struct checkup {
    size_t books, contacts;
    struct strings faults; /* sentences that name things by id */
};

/* Reads one steady view of everything, and changes nothing. */
bool maintenance_check(struct arena *mem, struct db *db, struct checkup *checkup, struct error *err);
