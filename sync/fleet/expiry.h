/* What the API keeps only for a time: events, the audit log, sessions and repeatable answers. */
#pragma once

#include "db/db.h"

/* Drops what is too old at `now`. */
bool expiry_run(struct db *db, int64_t now, struct error *err);
