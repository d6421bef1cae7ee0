#include "db/sync_requests.h"

#include "base/clock.h"

bool db_sync_request_add(struct db *db, const char *iccid, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO sync_requests (iccid, requested) VALUES ($1, $2) "
                      "ON CONFLICT (iccid) DO UPDATE SET requested = $2",
                      iccid, clock_now()),
                  err);
}

bool db_sync_request_waits(struct db *db, const char *iccid, bool *waits, struct error *err)
{
    int64_t requested;
    return db_get(NULL, db,
                  SQL("SELECT requested FROM sync_requests JOIN cards USING (iccid) "
                      "WHERE iccid = $1 AND requested > COALESCE(last_synced, 0)",
                      iccid),
                  INTO(&requested), waits, err);
}
