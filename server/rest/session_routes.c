/* Logging the web page in and out, and telling any caller who they are. */
#include <inttypes.h>

#include "base/clock.h"
#include "server/rest/body.h"
#include "server/rest/gate.h"
#include "server/rest/reply.h"
#include "sync/account/sessions.h"

/* Anybody can send one, and parsed JSON takes up to 80 times the memory of its text. */
enum {
    LOGIN_BODY_LIMIT = 8 * 1024
};

static void set_cookie(struct http_request *request, const char *value, int64_t lifetime)
{
    http_add_header(request, "Set-Cookie",
                    SESSION_COOKIE "=%s; Path=%s" API_ROOT "; Max-Age=%" PRId64
                                   "; HttpOnly; SameSite=Strict%s",
                    value, request->prefix, lifetime / CLOCK_SECOND, request->is_secure ? "; Secure" : "");
}

static bool show_session(struct http_request *request, struct error *err)
{
    (void)err;
    return reply_json(request, 200,
                      OBJECT_OF({ "user", json_string(request->who.user_name) },
                                { "admin", json_boolean(principal_has(&request->who, PERMISSION_ADMIN)) },
                                { "version", json_string(SIMBOOK_VERSION) }));
}

static bool log_in(struct http_request *request, struct error *err)
{
    struct login login = { .address = request->client };
    const char *secret = NULL;
    if (!body_read(request, MEMBERS(REQUIRED("user", &login.name), REQUIRED("password", &login.password)),
                   err))
        return false;
    if (!sessions_open(request->mem, request->db, &login, &request->who, &secret, err)) {
        gate_challenge(request);
        return false;
    }
    set_cookie(request, secret, SESSION_DAYS * CLOCK_DAY);
    return show_session(request, err);
}

static bool log_out(struct http_request *request, struct error *err)
{
    const char *secret = http_cookie(request, SESSION_COOKIE);
    if (secret && !sessions_close(request->mem, request->db, secret, err))
        return false;
    set_cookie(request, "", 0);
    return reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/session", PERMISSION_READ, show_session },
    { "POST", API_ROOT "/session", PERMISSION_NONE, log_in, LOGIN_BODY_LIMIT },
    { "DELETE", API_ROOT "/session", PERMISSION_READ, log_out },
};

const struct http_routes session_routes = { rows, COUNT_OF(rows) };
