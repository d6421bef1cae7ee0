/* The sessions table. The rules are in sync/account/sessions.h. */
#pragma once

#include "db/db.h"

struct session {
    int64_t user_id, expires;
    const char *password_digest;
};

bool db_session_insert(struct db *db, const char *digest, const struct session *session, struct error *err);
bool db_session_get(struct arena *mem, struct db *db, const char *digest, struct session *session,
                    bool *found, struct error *err);
bool db_session_delete(struct db *db, const char *digest, struct error *err);
bool db_sessions_prune(struct db *db, int64_t now, struct error *err);
