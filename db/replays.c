#include "db/replays.h"

bool db_replay_get(struct arena *mem, struct db *db, const struct replay_key *key, const char **fingerprint,
                   struct replay *replay, struct error *err)
{
    bool found = false;
    *fingerprint = NULL;
    return db_get(mem, db,
                  SQL("SELECT fingerprint, status, content_type, location, body FROM replays"
                      " WHERE user_id = $1 AND name = $2",
                      key->user_id, key->name),
                  INTO(fingerprint, &replay->status, &replay->content_type, &replay->location, &replay->body),
                  &found, err);
}

/* A card's ICCID is also the public id of its global book. */
bool db_replay_insert(struct db *db, const struct replay_key *key, int64_t now, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO replays (user_id, name, fingerprint, created, book_id)"
                      " VALUES ($1, $2, $3, $4, (SELECT id FROM books WHERE public_id = $5))",
                      key->user_id, key->name, key->fingerprint, now, key->subject),
                  err);
}

bool db_replay_update(struct db *db, const struct replay_key *key, const struct replay *replay,
                      struct error *err)
{
    return db_run(db,
                  SQL("UPDATE replays SET status = $3, content_type = $4, location = $5, body = $6"
                      " WHERE user_id = $1 AND name = $2",
                      key->user_id, key->name, replay->status, replay->content_type, replay->location,
                      db_blob_or_null(replay->body)),
                  err);
}

bool db_replay_delete(struct db *db, const struct replay_key *key, struct error *err)
{
    return db_run(db, SQL("DELETE FROM replays WHERE user_id = $1 AND name = $2", key->user_id, key->name),
                  err);
}

bool db_replays_prune(struct db *db, int64_t cutoff, struct error *err)
{
    return db_run(db, SQL("DELETE FROM replays WHERE created < $1", cutoff), err);
}
