/* Looking for faults in the store. */
#pragma once

#include "base/list.h"
#include "db/db.h"

/* Adds a sentence for each fault in the file's structure, and for each row at odds with another. */
bool db_check_tables(struct arena *mem, struct db *db, struct strings *faults, struct error *err);
