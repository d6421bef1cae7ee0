/* SyncML over HTTP. Logins and their failures are the protocol's own business, and travel inside a 200. */
#include "server/http/http.h"
#include "server/syncml/exchange.h"

static bool serve(struct http_request *request, struct error *err)
{
    struct exchange exchange = {
        .mem = request->mem,
        .sync.db = request->db,
        .url = arena_printf(request->mem, "%s%s" SYNCML_PATH, request->origin, request->prefix),
        .address = request->client,
        .out = &request->response.body,
    };
    return exchange_run(&exchange, request->body, http_query(request, "session"), err) &&
           http_respond(request, 200, dialect_media_type(exchange.dialect));
}

static const struct http_route rows[] = {
    { "POST", SYNCML_PATH, PERMISSION_NONE, serve, .body_limit = 2 * SYNCML_MAX_MESSAGE_SIZE },
};

const struct http_routes syncml_routes = { rows, COUNT_OF(rows) };
