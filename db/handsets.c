#include "db/handsets.h"

#define SELECT_HANDSETS                                                                                      \
    "SELECT id, login_id, device_id, nonce, anchor, server_anchor, epoch, last_number, max_object_size, "    \
    "devinf FROM handsets "

bool db_handset_challenge(struct arena *mem, struct db *db, const char *device_id, const char **nonce,
                          struct error *err)
{
    bool found;
    *nonce = NULL;
    return db_get(mem, db, SQL("SELECT nonce FROM handset_challenges WHERE device_id = $1", device_id),
                  INTO(nonce), &found, err);
}

bool db_handset_challenge_insert(struct db *db, const char *device_id, const char *nonce, int64_t kept,
                                 struct error *err)
{
    int64_t id;
    return db_get(NULL, db,
                  SQL("INSERT INTO handset_challenges (device_id, nonce) VALUES ($1, $2) RETURNING id",
                      device_id, nonce),
                  INTO(&id), NULL, err) &&
           db_run(db, SQL("DELETE FROM handset_challenges WHERE id <= $1", id - kept), err);
}

bool db_handset_challenge_delete(struct db *db, const char *device_id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM handset_challenges WHERE device_id = $1", device_id), err);
}

static bool get_handset(struct arena *mem, struct db *db, struct db_sql sql, struct handset *handset,
                        struct error *err)
{
    bool found;
    *handset = (struct handset){ 0 };
    return db_get(mem, db, sql,
                  INTO(&handset->id, &handset->login_id, &handset->device_id, &handset->nonce,
                       &handset->anchor, &handset->server_anchor, &handset->epoch, &handset->last_number,
                       &handset->max_object_size, &handset->devinf),
                  &found, err);
}

bool db_handset_by_device(struct arena *mem, struct db *db, int64_t login_id, const char *device_id,
                          struct handset *handset, struct error *err)
{
    return get_handset(mem, db,
                       SQL(SELECT_HANDSETS "WHERE login_id = $1 AND device_id = $2", login_id, device_id),
                       handset, err);
}

bool db_handset_by_id(struct arena *mem, struct db *db, int64_t id, struct handset *handset,
                      struct error *err)
{
    return get_handset(mem, db, SQL(SELECT_HANDSETS "WHERE id = $1", id), handset, err);
}

bool db_handset_insert(struct db *db, struct handset *handset, int64_t kept, struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO handsets (login_id, device_id) VALUES ($1, $2) RETURNING id",
                      handset->login_id, handset->device_id),
                  INTO(&handset->id), NULL, err) &&
           db_run(db,
                  SQL("DELETE FROM handsets WHERE login_id = $1 AND id NOT IN "
                      "(SELECT id FROM handsets WHERE login_id = $1 ORDER BY id DESC LIMIT $2)",
                      handset->login_id, kept),
                  err);
}

bool db_handset_update(struct db *db, const struct handset *handset, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE handsets SET nonce = $2, anchor = $3, server_anchor = $4, epoch = $5, "
                      "last_number = $6, max_object_size = $7, devinf = $8 WHERE id = $1",
                      handset->id, handset->nonce, handset->anchor, handset->server_anchor, handset->epoch,
                      handset->last_number, handset->max_object_size, db_blob_or_null(handset->devinf)),
                  err);
}
