#include "db/sessions.h"

bool db_session_insert(struct db *db, const char *digest, const struct session *session, struct error *err)
{
    return db_run(
        db,
        SQL("INSERT INTO sessions (digest, user_id, password_digest, expires) VALUES ($1, $2, $3, $4)",
            digest, session->user_id, session->password_digest, session->expires),
        err);
}

bool db_session_get(struct arena *mem, struct db *db, const char *digest, struct session *session,
                    bool *found, struct error *err)
{
    return db_get(mem, db,
                  SQL("SELECT user_id, password_digest, expires FROM sessions WHERE digest = $1", digest),
                  INTO(&session->user_id, &session->password_digest, &session->expires), found, err);
}

bool db_session_delete(struct db *db, const char *digest, struct error *err)
{
    return db_run(db, SQL("DELETE FROM sessions WHERE digest = $1", digest), err);
}

bool db_sessions_prune(struct db *db, int64_t now, struct error *err)
{
    return db_run(db, SQL("DELETE FROM sessions WHERE expires <= $1", now), err);
}
