/* The replays table. The rules are in sync/fleet/replays.h. */
#pragma once

#include "db/db.h"

struct replay_key {
    int64_t user_id;
    const char *name;
    const char *fingerprint; /* of the request */
    const char *subject;     /* the ICCID or the book's public id that the request is about, or NULL */
};

struct replay {
    int64_t status; /* 0 while the request runs */
    const char *content_type, *location;
    struct bytes body;
};

/* *fingerprint is NULL if the key is not in use. */
bool db_replay_get(struct arena *mem, struct db *db, const struct replay_key *key, const char **fingerprint,
                   struct replay *replay, struct error *err);
bool db_replay_insert(struct db *db, const struct replay_key *key, int64_t now, struct error *err);
bool db_replay_update(struct db *db, const struct replay_key *key, const struct replay *replay,
                      struct error *err);
bool db_replay_delete(struct db *db, const struct replay_key *key, struct error *err);
bool db_replays_prune(struct db *db, int64_t cutoff, struct error *err);
