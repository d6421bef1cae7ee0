/* What CardDAV clients store by PROPPATCH. `book_id` is 0 for the user's home. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct dead_property {
    const char *namespace, *name;
    const char *value; /* opaque to the store */
};

struct dead_properties LIST_OF(struct dead_property);

bool db_properties_list(struct arena *mem, struct db *db, int64_t user_id, int64_t book_id,
                        struct dead_properties *properties, struct error *err);

/* A NULL value removes the property. Call it in a transaction. */
bool db_property_set(struct db *db, int64_t user_id, int64_t book_id, const struct dead_property *property,
                     struct error *err);
