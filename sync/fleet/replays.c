#include "sync/fleet/replays.h"

#include <string.h>

#include "base/clock.h"

static bool claim(struct arena *mem, struct db *db, const struct replay_key *key, enum replay_state *state,
                  struct replay *replay, struct error *err)
{
    const char *fingerprint = NULL;
    if (!db_replay_get(mem, db, key, &fingerprint, replay, err))
        return false;
    if (!fingerprint) {
        *state = REPLAY_CLAIMED;
        return db_replay_insert(db, key, clock_now(), err);
    }
    if (strcmp(fingerprint, key->fingerprint) != 0)
        *state = REPLAY_MISUSED;
    else
        *state = replay->status == 0 ? REPLAY_RUNNING : REPLAY_ANSWERED;
    return true;
}

bool replays_claim(struct arena *mem, struct db *db, const struct replay_key *key, enum replay_state *state,
                   struct replay *replay, struct error *err)
{
    return db_begin(db, err) && db_end(db, claim(mem, db, key, state, replay, err), err);
}

bool replays_settle(struct db *db, const struct replay_key *key, const struct replay *replay,
                    struct error *err)
{
    return replay ? db_replay_update(db, key, replay, err) : db_replay_delete(db, key, err);
}
