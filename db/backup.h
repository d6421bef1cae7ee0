/* A backup is one SQLite file, whichever engine it came from. `rows` counts what was copied. */
#pragma once

#include "db/db.h"

/* Copies one steady view of the store, at whatever schema version it has, while others go on writing.
 * The file appears only when it is whole and on disk. ERROR_CONFLICT if there is one already. */
bool db_backup(struct db *db, const char *path, size_t *rows, struct error *err);

/* A backup before an "upgrade" or a "restore", under a name of its own that the log tells. */
bool db_backup_into(struct db *db, const char *folder, const char *occasion, struct error *err);

/* Replaces all that the store holds and brings the schema up to date. Call it in a transaction. */
bool db_restore(struct db *db, const char *path, size_t *rows, struct error *err);
