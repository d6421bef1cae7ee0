#include "db/census.h"

bool db_census(struct db *db, int64_t now, struct census *census, struct error *err)
{
    return db_get(NULL, db,
                  SQL("SELECT (SELECT COUNT(*) FROM users), (SELECT COUNT(*) FROM cards),"
                      " (SELECT COUNT(*) FROM cards WHERE present_until > $1),"
                      " (SELECT COUNT(*) FROM cards WHERE present_until > $1 AND is_locked = 1),"
                      " (SELECT COUNT(*) FROM books WHERE is_deleted = 0), (SELECT COUNT(*) FROM deliveries),"
                      " (SELECT CAST(SUM(dropped) AS BIGINT) FROM webhooks)",
                      now),
                  INTO(&census->users, &census->cards, &census->cards_present, &census->cards_locked,
                       &census->books, &census->deliveries_waiting, &census->deliveries_dropped),
                  NULL, err);
}

bool db_census_events(struct db *db, const char *type, size_t *total, struct error *err)
{
    return db_get(NULL, db, SQL("SELECT SUM(total) FROM event_totals WHERE type = $1", type), INTO(total),
                  NULL, err);
}
