/* Logins of the web page. They are kept in the store, by digest, so any node knows them. One ends when its
 * user logs out, is disabled or gets a new password, and after SESSION_DAYS at the latest. */
#pragma once

#include "sync/account/login.h"

enum {
    SESSION_DAYS = 14
};

/* Checks the user's own password, as login_check does, and gives the value for a cookie. */
bool sessions_open(struct arena *mem, struct db *db, const struct login *login, struct principal *who,
                   const char **secret, struct error *err);

/* ERROR_UNAUTHENTICATED if the session has ended. */
bool sessions_authenticate(struct arena *mem, struct db *db, const char *secret, struct principal *who,
                           struct error *err);

bool sessions_close(struct arena *mem, struct db *db, const char *secret, struct error *err);
