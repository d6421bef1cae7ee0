/* Accounts. Administrators manage them; users may see their own and change its password. */
#pragma once

#include "sync/account/principal.h"

enum {
    USER_NAME_LIMIT = 64, /* ASCII letters, digits and . _ - @ +, starting with a letter or a digit */
    PASSWORD_LEAST = 8,
    PASSWORD_LIMIT = 1024,
};

struct user_fields {
    const char *name, *password;
    bool is_admin;
};

/* ERROR_CONFLICT if the name is taken. The first administrator gets the cards that were met before. */
bool users_add(struct arena *mem, struct db *db, const struct principal *who,
               const struct user_fields *fields, struct user *user, struct error *err);

#define FIRST_ADMIN_NAME "admin"

/* If there is no user at all, adds the first administrator and gives the generated password; otherwise NULL.
 */
bool users_add_first(struct arena *mem, struct db *db, const char **password, struct error *err);

bool users_find(struct arena *mem, struct db *db, const struct principal *who, const char *name,
                struct user *user, struct error *err);

/* By name, from the one after `after` (or NULL). A `limit` of 0 gives all. */
bool users_list(struct arena *mem, struct db *db, const struct principal *who, const char *after,
                size_t limit, struct users *users, struct error *err);

/* Members left NULL stay as they are. */
struct user_change {
    const char *password;
    const bool *is_admin, *is_disabled;
};

/* Changes a user that was found before. ERROR_CONFLICT if no administrator would be left. */
bool users_change(struct arena *mem, struct db *db, const struct principal *who, struct user *user,
                  const struct user_change *change, struct error *err);

/* ERROR_CONFLICT while the user owns cards or books, or is the last administrator. */
bool users_remove(struct db *db, const struct principal *who, const struct user *user, struct error *err);
