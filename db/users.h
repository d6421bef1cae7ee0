/* The users table. The rules are in sync/account/users.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct user {
    int64_t id, created;
    const char *name;
    const char *password_hash;
    bool is_admin, is_disabled;
};

struct users LIST_OF(struct user);

/* Each gives ERROR_NOT_FOUND if there is none. */
bool db_user_by_name(struct arena *mem, struct db *db, const char *name, struct user *user,
                     struct error *err);
bool db_user_by_id(struct arena *mem, struct db *db, int64_t id, struct user *user, struct error *err);

/* By name, from the one after `after`. */
bool db_users_list(struct arena *mem, struct db *db, const char *after, size_t limit, struct users *users,
                   struct error *err);

/* Sets user->id. */
bool db_user_insert(struct db *db, struct user *user, struct error *err);
bool db_user_update(struct db *db, const struct user *user, struct error *err);
bool db_user_delete(struct db *db, int64_t id, struct error *err);

bool db_user_owns_anything(struct db *db, int64_t id, bool *owns, struct error *err);

/* The oldest administrator who is not disabled, or 0. */
bool db_first_admin(struct db *db, int64_t *id, struct error *err);
