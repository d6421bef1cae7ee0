/* The tokens table. The rules are in sync/account/tokens.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct token {
    int64_t id, user_id;
    const char *user, *name, *scope;
    int64_t created;
    int64_t expires;   /* 0: never */
    int64_t last_used; /* right to the hour; 0: never */
};

struct tokens LIST_OF(struct token);

struct token_filter {
    int64_t user_id; /* 0: everybody's */
    int64_t after;   /* an id */
    size_t limit;
};

/* Sets token->id. */
bool db_token_insert(struct db *db, struct token *token, const char *digest, struct error *err);

/* token->id is 0 if there is none. */
bool db_token_by_id(struct arena *mem, struct db *db, int64_t id, struct token *token, struct error *err);
bool db_token_by_digest(struct arena *mem, struct db *db, const char *digest, struct token *token,
                        struct error *err);

bool db_tokens_list(struct arena *mem, struct db *db, const struct token_filter *filter,
                    struct tokens *tokens, struct error *err);
bool db_token_set_used(struct db *db, int64_t id, int64_t time, struct error *err);
bool db_token_delete(struct db *db, int64_t id, struct error *err);
