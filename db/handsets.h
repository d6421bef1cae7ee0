/* SyncML logins, and the handsets that have used them. The rules are in sync/handset/. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct handset_login {
    int64_t id, user_id, book_id;
    const char *name; /* for people */
    const char *username, *password;
    int64_t created, last_used, last_synced; /* 0 for never */
};

struct handset_logins LIST_OF(struct handset_login);

/* login->id is 0 if there is none. */
bool db_handset_login_by_username(struct arena *mem, struct db *db, const char *username,
                                  struct handset_login *login, struct error *err);
bool db_handset_login_by_id(struct arena *mem, struct db *db, int64_t id, struct handset_login *login,
                            struct error *err);

bool db_handset_logins_list(struct arena *mem, struct db *db, int64_t book_id, int64_t after_id, size_t limit,
                            struct handset_logins *logins, struct error *err);

/* Sets login->id. */
bool db_handset_login_insert(struct db *db, struct handset_login *login, struct error *err);
bool db_handset_login_save_times(struct db *db, const struct handset_login *login, struct error *err);
bool db_handset_login_delete(struct db *db, int64_t id, struct error *err);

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
