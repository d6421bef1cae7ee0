/* Checking a name and a password. Clients repeat them with every request, so a password that Argon2id has
 * accepted is remembered as a keyed hash; the account itself is read each time. Any thread may call. */
#pragma once

#include "sync/account/principal.h"

struct login {
    const char *name, *password; /* the user's own password, or one of their device passwords */
    const char *address;         /* the client's, for throttling */
};

/* ERROR_UNAUTHENTICATED, alike for a wrong name and a wrong password, or ERROR_THROTTLED. */
bool login_check(struct arena *mem, struct db *db, const struct login *login, struct principal *who,
                 struct error *err);

/* For somebody who is logged in already. ERROR_FORBIDDEN unless it is the user's own password, or
 * ERROR_THROTTLED. */
bool login_confirm(struct arena *mem, struct db *db, const struct login *login, struct error *err);
