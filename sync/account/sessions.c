#include "sync/account/sessions.h"

#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "db/sessions.h"
#include "sync/account/secret.h"

enum {
    SECRET_RANDOM_BYTES = 24
};

static char *digest_of(struct arena *mem, const char *text)
{
    return secret_digest(mem, bytes_of(text));
}

bool sessions_open(struct arena *mem, struct db *db, const struct login *login, struct principal *who,
                   const char **secret, struct error *err)
{
    struct user user;
    if (!login_check(mem, db, login, who, err) || !db_user_by_id(mem, db, who->user_id, &user, err))
        return false;
    if (who->is_device)
        return error_set(err, ERROR_UNAUTHENTICATED, "that is a device's password: log in with your own");
    struct session session = { .user_id = user.id,
                               .expires = clock_now() + SESSION_DAYS * CLOCK_DAY,
                               .password_digest = digest_of(mem, user.password_hash) };
    *secret = random_hex(mem, SECRET_RANDOM_BYTES);
    return db_session_insert(db, digest_of(mem, *secret), &session, err);
}

bool sessions_authenticate(struct arena *mem, struct db *db, const char *secret, struct principal *who,
                           struct error *err)
{
    struct session session;
    struct user user;
    bool found = false;
    if (!db_session_get(mem, db, digest_of(mem, secret), &session, &found, err) ||
        (found && !db_user_by_id(mem, db, session.user_id, &user, err)))
        return false;
    if (!found || session.expires <= clock_now() ||
        strcmp(session.password_digest, digest_of(mem, user.password_hash)) != 0)
        return error_set(err, ERROR_UNAUTHENTICATED, "the session has ended: log in again");
    return principal_of_user(&user, who, err);
}

bool sessions_close(struct arena *mem, struct db *db, const char *secret, struct error *err)
{
    return db_session_delete(db, digest_of(mem, secret), err);
}
