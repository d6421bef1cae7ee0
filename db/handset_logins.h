/* The handset_logins table. The rules are in sync/handset/logins.h. */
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
