/* Bearer tokens, for programs. */
#include <inttypes.h>

#include "server/rest/body.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/account/tokens.h"

/* `secret` is known only when the token has just been made. */
static json_t *token_document(struct arena *mem, const struct token *token, const char *secret)
{
    return OBJECT_OF({ "id", json_integer(token->id) }, { "name", json_string(token->name) },
                     { "scope", json_string(token->scope) }, { "user", json_string(token->user) },
                     { "token", json_of_text(mem, secret) }, { "created", json_of_time(mem, token->created) },
                     { "expires", json_of_time(mem, token->expires) },
                     { "last_used", json_of_time(mem, token->last_used) });
}

static bool target_token(struct http_request *request, struct token *token, struct error *err)
{
    int64_t id = 0;
    return target_number(request, "token", &id, err) &&
           tokens_find(request->mem, request->db, &request->who, id, token, err);
}

static bool list_tokens(struct http_request *request, struct error *err)
{
    struct page page;
    struct tokens tokens = { 0 };
    if (!page_open(request, &page, err))
        return false;
    struct token_filter filter = { .after = page.after_id, .limit = page.fetch };
    if (!tokens_list(request->mem, request->db, &request->who, filter, &tokens, err))
        return false;
    LIST_FOR_EACH (const struct token, token, &tokens)
        page_add_by_id(&page, token->id, token_document(request->mem, token, NULL));
    return page_reply(&page);
}

static bool add_token(struct http_request *request, struct error *err)
{
    struct token token = { 0 };
    struct moment expires = { 0 };
    const char *secret = NULL;
    if (!body_read(request,
                   MEMBERS(REQUIRED("name", &token.name), REQUIRED("scope", &token.scope),
                           OPTIONAL("user", &token.user), OPTIONAL("expires", &expires)),
                   err))
        return false;
    token.expires = expires.time;
    return tokens_add(request->mem, request->db, &request->who, &token, &secret, err) &&
           reply_created(request, arena_printf(request->mem, "/tokens/%" PRId64, token.id),
                         token_document(request->mem, &token, secret));
}

static bool show_token(struct http_request *request, struct error *err)
{
    struct token token;
    return target_token(request, &token, err) &&
           reply_json(request, 200, token_document(request->mem, &token, NULL));
}

static bool revoke_token(struct http_request *request, struct error *err)
{
    struct token token;
    return target_token(request, &token, err) &&
           reply_check_conditions(request, token_document(request->mem, &token, NULL), err) &&
           tokens_revoke(request->db, &request->who, &token, err) && reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/tokens", PERMISSION_ACCOUNT, list_tokens },
    { "POST", API_ROOT "/tokens", PERMISSION_ACCOUNT, add_token },
    { "GET", API_ROOT "/tokens/{token}", PERMISSION_ACCOUNT, show_token },
    { "DELETE", API_ROOT "/tokens/{token}", PERMISSION_ACCOUNT, revoke_token },
};

const struct http_routes tokens_routes = { rows, COUNT_OF(rows) };
