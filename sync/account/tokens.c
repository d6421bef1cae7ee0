#include "sync/account/tokens.h"

#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/random.h"
#include "sync/account/secret.h"
#include "sync/account/users.h"
#include "sync/field.h"
#include "sync/fleet/audit.h"

/* So that a leaked one can be recognised, by people and by scanners. */
#define SECRET_PREFIX "simbook_"

enum {
    SECRET_RANDOM_BYTES = 20
};

static const struct scope {
    const char *name;
    unsigned permissions;
} scopes[] = {
    { "read", PERMISSION_READ },
    { "write", PERMISSION_READ | PERMISSION_WRITE },
    { "admin", PERMISSION_ALL },
    { "agent", PERMISSION_AGENT },
};

static unsigned permissions_of(const char *scope)
{
    for (size_t i = 0; i < COUNT_OF(scopes); i++) {
        if (strcmp(scopes[i].name, scope) == 0)
            return scopes[i].permissions;
    }
    return PERMISSION_NONE;
}

static bool check_fields(const struct token *token, const struct principal *holder, struct error *err)
{
    unsigned wanted = permissions_of(token->scope);
    if (!field_check_name("name", token->name, err))
        return false;
    if (wanted == PERMISSION_NONE)
        return error_in_field(err, "scope", "the scope is one of read, write, admin and agent");
    if (token->expires != 0 && token->expires <= token->created)
        return error_in_field(err, "expires", "that time has passed");
    if ((wanted & ~holder->permissions) != 0) {
        error_record(err, ERROR_FORBIDDEN, "scope", "only an administrator can hold a token of this scope");
        return false;
    }
    return true;
}

static bool insert_token(struct arena *mem, struct db *db, const struct principal *who, struct token *token,
                         const char *secret, struct error *err)
{
    struct user user;
    struct principal holder;
    if (!users_find(mem, db, who, token->user ? token->user : who->user_name, &user, err))
        return error_is_in_field(err, "user");
    if (!principal_of_user(&user, &holder, err))
        return error_in_field(err, "user", "that user is disabled");
    token->user_id = user.id;
    token->user = user.name;
    token->created = clock_now();
    return check_fields(token, &holder, err) &&
           db_token_insert(db, token, secret_digest(mem, bytes_of(secret)), err) &&
           audit_record(db, who->who, "token.add", user.name,
                        arena_printf(mem, "%s (%s)", token->name, token->scope), err);
}

bool tokens_add(struct arena *mem, struct db *db, const struct principal *who, struct token *token,
                const char **secret, struct error *err)
{
    *secret = arena_printf(mem, SECRET_PREFIX "%s", random_hex(mem, SECRET_RANDOM_BYTES));
    return principal_require(who, PERMISSION_ACCOUNT, err) && db_begin(db, err) &&
           db_end(db, insert_token(mem, db, who, token, *secret, err), err);
}

bool tokens_find(struct arena *mem, struct db *db, const struct principal *who, int64_t id,
                 struct token *token, struct error *err)
{
    if (!principal_require(who, PERMISSION_ACCOUNT, err) || !db_token_by_id(mem, db, id, token, err))
        return false;
    if (token->id == 0 || !principal_acts_for(who, token->user_id))
        return error_set(err, ERROR_NOT_FOUND, "there is no such token");
    return true;
}

bool tokens_list(struct arena *mem, struct db *db, const struct principal *who, struct token_filter filter,
                 struct tokens *tokens, struct error *err)
{
    if (!principal_has(who, PERMISSION_ADMIN))
        filter.user_id = who->user_id;
    return principal_require(who, PERMISSION_ACCOUNT, err) && db_tokens_list(mem, db, &filter, tokens, err);
}

bool tokens_revoke(struct db *db, const struct principal *who, const struct token *token, struct error *err)
{
    return db_begin(db, err) &&
           db_end(db,
                  db_token_delete(db, token->id, err) &&
                      audit_record(db, who->who, "token.revoke", token->user, token->name, err),
                  err);
}

/* A full disk must not stop a token from reading. */
static void note_use(struct db *db, const struct token *token, int64_t now)
{
    struct error err;
    if (now - token->last_used >= CLOCK_HOUR && !db_token_set_used(db, token->id, now, &err))
        log_warning("noting a token's use: %s", err.text);
}

bool tokens_authenticate(struct arena *mem, struct db *db, const char *secret, struct principal *who,
                         struct error *err)
{
    int64_t now = clock_now();
    struct token token;
    struct user user;
    if (!db_token_by_digest(mem, db, secret_digest(mem, bytes_of(secret)), &token, err))
        return false;
    if (token.id == 0)
        return error_set(err, ERROR_UNAUTHENTICATED, "the token is wrong, or has been revoked");
    if (token.expires != 0 && token.expires <= now)
        return error_set(err, ERROR_UNAUTHENTICATED, "the token has expired");
    if (!db_user_by_id(mem, db, token.user_id, &user, err) || !principal_of_user(&user, who, err))
        return false;
    who->permissions &= permissions_of(token.scope);
    who->who = arena_printf(mem, "%s (%s)", user.name, token.name);
    note_use(db, &token, now);
    return true;
}
