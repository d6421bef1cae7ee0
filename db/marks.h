/* How far each recurring chore has come. */
#pragma once

#include "db/db.h"

/* 0 if it was never set. */
bool db_mark_get(struct db *db, const char *name, int64_t *position, struct error *err);
bool db_mark_set(struct db *db, const char *name, int64_t position, struct error *err);
