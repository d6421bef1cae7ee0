#include "sync/fleet/expiry.h"

#include "base/clock.h"
#include "db/sessions.h"
#include "sync/fleet/audit.h"
#include "sync/fleet/events.h"
#include "sync/fleet/replays.h"

static bool prune(struct db *db, int64_t now, struct error *err)
{
    return db_events_prune(db, now - EVENT_DAYS * CLOCK_DAY, err) &&
           db_audit_prune(db, now - AUDIT_DAYS * CLOCK_DAY, err) &&
           db_replays_prune(db, now - REPLAY_HOURS * CLOCK_HOUR, err) && db_sessions_prune(db, now, err);
}

bool expiry_run(struct db *db, int64_t now, struct error *err)
{
    return db_begin(db, err) && db_end(db, prune(db, now, err), err);
}
