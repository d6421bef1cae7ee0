#include "server/http/exchange.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/log.h"
#include "codec/text/ascii.h"
#include "codec/text/decimal.h"
#include "server/http/auth.h"
#include "server/http/connections.h"
#include "server/http/forward.h"
#include "server/http/origin.h"
#include "server/http/problem.h"
#include "server/http/router.h"
#include "server/http/send.h"

enum {
    /* A refused body is read and dropped up to this size, since a client that is cut off while it is still
     * sending never sees the answer. */
    DISCARD_LIMIT = 32 * 1024 * 1024,
    WIPE_LIMIT = 4096, /* a body up to this size may be a credential */
};

struct exchange {
    struct arena mem;
    struct http_request request;
    struct connection *connection;
    const struct http_routes *table;
    struct buffer body;
    size_t discarded;
    int64_t started; /* in microseconds */
};

static int64_t microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 * 1000 + now.tv_nsec / 1000;
}

void *exchange_begin(void *site, const char *target, struct MHD_Connection *connection)
{
    struct exchange *exchange = memory_or_abort(calloc(1, sizeof *exchange));
    exchange->connection =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    exchange->request = (struct http_request){
        .mem = &exchange->mem,
        .db = db_share(((const struct http_site *)site)->db),
        .target = arena_strdup(&exchange->mem, target),
        .site = site,
    };
    return exchange;
}

static void report(struct exchange *exchange, const struct error *err)
{
    struct http_request *request = &exchange->request;
    struct error vague = { .kind = err->kind, .text = "the server cannot answer at present" };
    if (http_status_of(err) >= MHD_HTTP_INTERNAL_SERVER_ERROR) {
        log_error("%s %s: %s", request->method, request->route ? request->route->path : "", err->text);
        /* The cause may name our files and hosts, which are no business of a stranger. */
        err = request->who.user_id ? err : &vague;
    }
    request->response.body.len = 0;
    if (exchange->table && exchange->table->report_error)
        exchange->table->report_error(request, err);
    else
        http_respond_problem(request, http_status_of(err), err, NULL);
}

static bool is_answered(const struct exchange *exchange)
{
    return exchange->request.response.status != 0;
}

static bool answer_without_route(struct http_request *request, struct error *err)
{
    const char *allowed = router_allowed_methods(request->mem, &request->segments);
    if (!*allowed)
        return error_set(err, ERROR_NOT_FOUND, "there is nothing at this address");
    error_record(err, ERROR_UNSUPPORTED, NULL, "this address takes only %s", allowed);
    http_add_header(request, "Allow", "%s", allowed);
    return http_respond_problem(request, MHD_HTTP_METHOD_NOT_ALLOWED, err, NULL);
}

static int64_t announced_length(const struct http_request *request)
{
    int64_t length = 0;
    decimal_parse(bytes_of(http_header(request, "Content-Length")), &length);
    return length;
}

static bool check_length(const struct http_request *request, uint64_t length, struct error *err)
{
    size_t limit = request->route->body_limit ? request->route->body_limit : HTTP_DEFAULT_BODY_LIMIT;
    return length <= limit ||
           error_set(err, ERROR_TOO_LARGE, "the body is larger than the limit of %zu bytes", limit);
}

static bool check_coding(const struct http_request *request, struct error *err)
{
    const char *coding = http_header(request, "Content-Encoding");
    return !coding || ascii_is(bytes_of(coding), "identity") ||
           error_set(err, ERROR_UNSUPPORTED, "the body of a request cannot be compressed");
}

/* Decides all that the headers can. It may leave an answer in the response. */
static bool admit(struct exchange *exchange, struct error *err)
{
    struct http_request *request = &exchange->request;
    if (!origin_read_target(request, err))
        return false;
    if (!*request->path && *request->prefix) {
        /* The page's links are relative, so they need the slash. */
        http_add_header(request, "Location", "%s/", request->prefix);
        return http_respond(request, MHD_HTTP_PERMANENT_REDIRECT, NULL);
    }
    struct route_match match = router_find(request->method, &request->segments);
    exchange->table = match.table;
    request->route = match.row;
    if (!match.row)
        return answer_without_route(request, err);
    return auth_admit(request, err) && check_length(request, (uint64_t)announced_length(request), err) &&
           check_coding(request, err);
}

static enum MHD_Result add_header(void *self, enum MHD_ValueKind kind, const char *name, const char *value)
{
    (void)kind;
    struct http_request *request = self;
    *LIST_PUSH(request->mem, &request->headers) = (struct http_field){ name, value ? value : "" };
    return MHD_YES;
}

static enum MHD_Result send_answer(struct exchange *exchange, struct MHD_Connection *connection)
{
    struct http_request *request = &exchange->request;
    /* The route's pattern, not the path, which may hold a contact's name or a token. */
    log_debug("%s %s %s: %u", request->client, request->method, request->route ? request->route->path : "-",
              request->response.status);
    request->site->observe(request, microseconds() - exchange->started);
    return send_response(connection, request);
}

static enum MHD_Result take_headers(struct exchange *exchange, struct MHD_Connection *connection)
{
    struct http_request *request = &exchange->request;
    exchange->started = microseconds();
    connection_begin_request(exchange->connection);
    MHD_get_connection_values(connection, MHD_HEADER_KIND, add_header, request);
    struct in6_addr peer = address_of_socket(
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr);
    origin_resolve(request, &peer,
                   MHD_get_connection_info(connection, MHD_CONNECTION_INFO_GNUTLS_SESSION) != NULL);
    struct error err = { 0 };
    if (!admit(exchange, &err))
        report(exchange, &err);
    /* An answer at this point closes the connection, so it is worth it only to spare the body. */
    if (is_answered(exchange) &&
        (http_header(request, "Expect") || announced_length(request) > DISCARD_LIMIT))
        return send_answer(exchange, connection);
    return MHD_YES;
}

static enum MHD_Result take_piece(struct exchange *exchange, struct bytes piece)
{
    struct error err = { 0 };
    if (!is_answered(exchange) && !check_length(&exchange->request, exchange->body.len + piece.len, &err))
        report(exchange, &err);
    if (is_answered(exchange))
        exchange->discarded += piece.len;
    else
        buffer_add(&exchange->body, piece);
    connection_count_bytes(exchange->connection, piece.len);
    return exchange->discarded <= DISCARD_LIMIT ? MHD_YES : MHD_NO;
}

static void run_route(struct exchange *exchange)
{
    struct http_request *request = &exchange->request;
    struct error err = { 0 };
    request->body = (struct bytes){ (const uint8_t *)buffer_text(&exchange->body), exchange->body.len };
    if (!forward_or_run(request, &err))
        report(exchange, &err);
}

enum MHD_Result exchange_continue(void *site, struct MHD_Connection *connection, const char *decoded_path,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_len, void **state)
{
    (void)site, (void)decoded_path, (void)version;
    struct exchange *exchange = *state;
    if (!exchange->request.method) {
        exchange->request.method = method;
        return take_headers(exchange, connection);
    }
    if (*piece_len > 0) {
        struct bytes taken = { (const uint8_t *)piece, *piece_len };
        *piece_len = 0;
        return take_piece(exchange, taken);
    }
    connection_begin_answer(exchange->connection);
    if (!is_answered(exchange))
        run_route(exchange);
    return send_answer(exchange, connection);
}

void exchange_end(void *site, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why)
{
    (void)site, (void)connection, (void)why;
    struct exchange *exchange = *state;
    if (!exchange)
        return;
    *state = NULL;
    if (exchange->body.data && exchange->body.len <= WIPE_LIMIT)
        explicit_bzero(exchange->body.data, exchange->body.len);
    buffer_release(&exchange->body);
    buffer_release(&exchange->request.response.body);
    db_close(exchange->request.db);
    arena_release(&exchange->mem);
    connection_end_request(exchange->connection);
    free(exchange);
}
