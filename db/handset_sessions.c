#include "db/handset_sessions.h"

#define COLUMNS                                                                                              \
    "handset_id, token, name, expires, phase, owes_package, mode, store, handset_store, anchor, "            \
    "max_message_size, sent_number, sent_len, chunk_luid, chunk_total, chunks, backlog, "                    \
    "request_digest, response"
#define SELECT_LIVE "SELECT " COLUMNS " FROM handset_sessions WHERE expires > $1 "

static bool get(struct arena *mem, struct db *db, struct db_sql sql, struct handset_session *s,
                struct error *err)
{
    bool found;
    int phase = 0, mode = 0;
    *s = (struct handset_session){ 0 };
    bool ok = db_get(mem, db, sql,
                     INTO(&s->handset_id, &s->token, &s->name, &s->expires, &phase, &s->owes_package, &mode,
                          &s->store, &s->handset_store, &s->anchor, &s->max_message_size, &s->sent_number,
                          &s->sent_len, &s->chunk_luid, &s->chunk_total, &s->chunks, &s->backlog,
                          &s->request_digest, &s->response),
                     &found, err);
    s->phase = (enum handset_phase)phase;
    s->mode = (enum handset_mode)mode;
    return ok;
}

bool db_handset_session_by_token(struct arena *mem, struct db *db, const char *token, int64_t now,
                                 struct handset_session *session, struct error *err)
{
    return get(mem, db, SQL(SELECT_LIVE "AND token = $2", now, token), session, err);
}

bool db_handset_session_by_request(struct arena *mem, struct db *db, const char *digest, int64_t now,
                                   struct handset_session *session, struct error *err)
{
    return get(mem, db, SQL(SELECT_LIVE "AND request_digest = $2", now, digest), session, err);
}

bool db_handset_session_by_name(struct arena *mem, struct db *db, int64_t handset_id, const char *name,
                                int64_t now, struct handset_session *session, struct error *err)
{
    return get(mem, db, SQL(SELECT_LIVE "AND handset_id = $2 AND name = $3", now, handset_id, name), session,
               err);
}

bool db_handset_session_save(struct db *db, const struct handset_session *session, struct error *err)
{
    const struct handset_session *s = session;
    return db_run(db, SQL("DELETE FROM handset_sessions WHERE handset_id = $1", s->handset_id), err) &&
           db_run(db,
                  SQL("INSERT INTO handset_sessions (" COLUMNS
                      ") VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, "
                      "$10, $11, $12, $13, $14, $15, $16, $17, $18, $19)",
                      s->handset_id, s->token, s->name, s->expires, s->phase, s->owes_package, s->mode,
                      s->store, s->handset_store, s->anchor, s->max_message_size, s->sent_number, s->sent_len,
                      s->chunk_luid, s->chunk_total, db_blob_or_null(s->chunks), db_blob_or_null(s->backlog),
                      s->request_digest, s->response),
                  err);
}
