/* The schema's version, and the tables that it consists of. */
#pragma once

#include "base/list.h"
#include "db/db.h"

/* The number of the last file in db/schema/. */
int64_t db_schema_latest(void);

/* 0 for an empty database. */
bool db_schema_version(struct db *db, int64_t *version, struct error *err);

/* Applies the files after the store's version, up to `target`, in one transaction. */
bool db_schema_migrate(struct db *db, int64_t target, struct error *err);

/* On SQLite they are in the order of their making, so that a table comes after those that it refers to. */
bool db_schema_tables(struct arena *mem, struct db *db, struct strings *tables, struct error *err);

/* Fails unless the store answers and has the latest schema, which another node may have changed. */
bool db_schema_check(struct db *db, struct error *err);
