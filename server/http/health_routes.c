/* For a load balancer or a container's health check: can this node serve? */
#include <microhttpd.h>

#include "db/schema.h"
#include "server/http/http.h"

static bool check_health(struct http_request *request, struct error *err)
{
    if (http_is_stopping(request))
        return error_set(err, ERROR_BUSY, "the server is stopping");
    return db_schema_check(request->db, err) &&
           http_respond_with(request, MHD_HTTP_OK, "text/plain; charset=utf-8", bytes_of("ok\n"));
}

static const struct http_route rows[] = {
    { "GET", "/healthz", PERMISSION_NONE, check_health },
};

const struct http_routes health_routes = { rows, COUNT_OF(rows) };
