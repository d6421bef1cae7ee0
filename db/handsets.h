/* The handsets that have logged in, and the challenges of those that have not. The rules are in
 * sync/handset/session.h. */
#pragma once

#include "db/db.h"

/* The nonce that a device was challenged with, or NULL. Only the `kept` newest are remembered. */
bool db_handset_challenge(struct arena *mem, struct db *db, const char *device_id, const char **nonce,
                          struct error *err);
bool db_handset_challenge_insert(struct db *db, const char *device_id, const char *nonce, int64_t kept,
                                 struct error *err);
bool db_handset_challenge_delete(struct db *db, const char *device_id, struct error *err);

struct handset {
    int64_t id, login_id;
    const char *device_id;                      /* as the handset claims it */
    const char *nonce;                          /* for its next login, or NULL */
    const char *anchor, *server_anchor, *epoch; /* of its last sync, or NULL if it needs a slow one */
    int64_t last_number;                        /* of a link */
    size_t max_object_size;                     /* as it last announced it, or 0 */
    struct bytes devinf;                        /* in XML; empty until it has sent one */
};

/* handset->id is 0 if there is none. */
bool db_handset_by_device(struct arena *mem, struct db *db, int64_t login_id, const char *device_id,
                          struct handset *handset, struct error *err);
bool db_handset_by_id(struct arena *mem, struct db *db, int64_t id, struct handset *handset,
                      struct error *err);

/* Sets handset->id, and forgets all but the `kept` newest handsets of its login. */
bool db_handset_insert(struct db *db, struct handset *handset, int64_t kept, struct error *err);
bool db_handset_update(struct db *db, const struct handset *handset, struct error *err);
