#include "db/tokens.h"

#define SELECT_TOKENS                                                                                        \
    "SELECT t.id, t.user_id, u.name, t.name, t.scope, t.created, t.expires, t.last_used"                     \
    " FROM tokens t JOIN users u ON u.id = t.user_id"
#define INTO_TOKEN(t)                                                                                        \
    INTO(&(t)->id, &(t)->user_id, &(t)->user, &(t)->name, &(t)->scope, &(t)->created, &(t)->expires,         \
         &(t)->last_used)

bool db_token_insert(struct db *db, struct token *token, const char *digest, struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO tokens (user_id, name, scope, digest, created, expires)"
                      " VALUES ($1, $2, $3, $4, $5, $6) RETURNING id",
                      token->user_id, token->name, token->scope, digest, token->created,
                      db_integer_or_null(token->expires)),
                  INTO(&token->id), NULL, err);
}

static bool get_token(struct arena *mem, struct db *db, struct db_sql sql, struct token *token,
                      struct error *err)
{
    bool found = false;
    *token = (struct token){ 0 };
    return db_get(mem, db, sql, INTO_TOKEN(token), &found, err);
}

bool db_token_by_id(struct arena *mem, struct db *db, int64_t id, struct token *token, struct error *err)
{
    return get_token(mem, db, SQL(SELECT_TOKENS " WHERE t.id = $1", id), token, err);
}

bool db_token_by_digest(struct arena *mem, struct db *db, const char *digest, struct token *token,
                        struct error *err)
{
    return get_token(mem, db, SQL(SELECT_TOKENS " WHERE t.digest = $1", digest), token, err);
}

bool db_tokens_list(struct arena *mem, struct db *db, const struct token_filter *filter,
                    struct tokens *tokens, struct error *err)
{
    struct db_rows rows = db_query(
        db, SQL(SELECT_TOKENS " WHERE t.id > $1 AND ($2 = 0 OR t.user_id = $2) ORDER BY t.id LIMIT $3",
                filter->after, filter->user_id, filter->limit));
    struct token token;
    while (db_next(mem, &rows, INTO_TOKEN(&token)))
        *LIST_PUSH(mem, tokens) = token;
    return db_finish(&rows, err);
}

bool db_token_set_used(struct db *db, int64_t id, int64_t time, struct error *err)
{
    return db_run(db, SQL("UPDATE tokens SET last_used = $2 WHERE id = $1", id, time), err);
}

bool db_token_delete(struct db *db, int64_t id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM tokens WHERE id = $1", id), err);
}
