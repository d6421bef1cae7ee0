#include "server/rest/gate.h"

#include <string.h>
#include <strings.h>

#include "codec/text/ascii.h"
#include "server/rest/idempotency.h"
#include "server/rest/reply.h"
#include "sync/account/sessions.h"
#include "sync/account/tokens.h"
#include "sync/account/users.h"

#define BEARER "Bearer "

bool gate_covers(const struct http_route *route)
{
    return bytes_start_with(bytes_of(route->path), bytes_of(API_ROOT "/"));
}

static bool is_safe(const struct http_request *request)
{
    return strcmp(request->route->method, "GET") == 0;
}

/* Browsers add cookies and remembered passwords to requests that other sites make, but they also say where a
 * request comes from: in Sec-Fetch-Site over HTTPS, and otherwise in Origin. Programs send neither. */
static bool is_cross_site(const struct http_request *request)
{
    const char *site = http_header(request, "Sec-Fetch-Site");
    const char *origin = http_header(request, "Origin");
    if (site)
        return strcmp(site, "same-origin") != 0;
    if (origin)
        return strcasecmp(origin, request->origin) != 0;
    return !http_header(request, "Authorization") && http_cookie(request, SESSION_COOKIE);
}

static bool is_from_page(const struct http_request *request)
{
    return http_cookie(request, SESSION_COOKIE) || http_header(request, "X-Requested-With");
}

static bool identify(struct arena *mem, struct http_request *request, struct principal *who,
                     struct error *err)
{
    struct bytes credentials = bytes_of(http_header(request, "Authorization"));
    const char *cookie = http_cookie(request, SESSION_COOKIE);
    if (ascii_starts_with(credentials, BEARER)) {
        struct bytes token = ascii_trim(bytes_slice(credentials, strlen(BEARER), credentials.len));
        return tokens_authenticate(mem, request->db, arena_text(mem, token), who, err);
    }
    if (credentials.len == 0 && cookie && gate_covers(request->route))
        return sessions_authenticate(mem, request->db, cookie, who, err);
    return error_set(err, ERROR_UNAUTHENTICATED, "give a name and password, or a bearer token");
}

void gate_challenge(struct http_request *request)
{
    http_add_header(request, "WWW-Authenticate", "Bearer realm=\"simbook\"");
}

bool gate_authenticate(struct http_request *request, struct error *err)
{
    if (identify(request->mem, request, &request->who, err))
        return true;
    if (err->kind == ERROR_UNAUTHENTICATED && gate_covers(request->route) && is_from_page(request))
        gate_challenge(request);
    return false;
}

bool gate_recheck(struct arena *mem, struct http_request *request, struct principal *who, struct error *err)
{
    struct user user;
    if (!ascii_starts_with(bytes_of(http_header(request, "Authorization")), "Basic "))
        return identify(mem, request, who, err);
    return users_find(mem, request->db, &request->who, request->who.user_name, &user, err) &&
           principal_of_user(&user, who, err);
}

bool gate_atomically(struct http_request *request, http_handler *handle, struct error *err)
{
    return db_begin(request->db, err) && db_end(request->db, handle(request, err), err);
}

static bool run_handler(struct http_request *request, struct error *err)
{
    const struct http_route *route = request->route;
    bool changes_one_thing = !is_safe(request) && strcmp(route->method, "POST") != 0 && !route->needs_reader;
    if (changes_one_thing && http_header(request, "If-Match"))
        return gate_atomically(request, route->handle, err);
    return route->handle(request, err);
}

bool gate_run_route(struct http_request *request, struct error *err)
{
    if (!gate_covers(request->route))
        return request->route->handle(request, err);
    if (!is_safe(request) && is_cross_site(request))
        return error_set(err, ERROR_FORBIDDEN, "the request does not come from this server's own page");
    const char *key = http_header(request, IDEMPOTENCY_HEADER);
    if (key && idempotency_applies(request->route))
        return idempotency_run(request, key, run_handler, err);
    return run_handler(request, err);
}
