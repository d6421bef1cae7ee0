/* Requests that must take effect at most once. The caller claims a key, acts, and then either records the
 * answer or releases the key. Unless all three are in one transaction, a crash in between leaves the key
 * claimed: nobody knows what was done. */
#pragma once

#include "db/replays.h"

enum {
    REPLAY_HOURS = 24
};

enum replay_state {
    REPLAY_CLAIMED,  /* the key was free, and is now the caller's */
    REPLAY_RUNNING,  /* its request has not been answered */
    REPLAY_ANSWERED, /* `replay` has the answer */
    REPLAY_MISUSED,  /* it came with another request */
};

bool replays_claim(struct arena *mem, struct db *db, const struct replay_key *key, enum replay_state *state,
                   struct replay *replay, struct error *err);

/* Records the answer, or with NULL releases the key. */
bool replays_settle(struct db *db, const struct replay_key *key, const struct replay *replay,
                    struct error *err);
