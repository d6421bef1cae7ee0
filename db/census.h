/* How much the store holds, for metrics. Contacts are not counted, since that would read them all. */
#pragma once

#include "db/db.h"

struct census {
    size_t users, cards, cards_present, cards_locked, books;
    size_t deliveries_waiting, deliveries_dropped;
};

bool db_census(struct db *db, int64_t now, struct census *census, struct error *err);

/* How many events of that type there have ever been. */
bool db_census_events(struct db *db, const char *type, size_t *total, struct error *err);
