/* The route table against the OpenAPI document. tests/e2e/test_access.py calls every route that the document
 * has, and those listed here, so between them no route goes untried. */
#include "tests/unit/support/check.h"

#include <jansson.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "server/rest/gate.h"
#include "server/rest/reply.h"

static const char *const outside_the_api[] = {
    "GET /healthz",     "GET /metrics", "* /.well-known/carddav", "OPTIONS /", "PROPFIND /", "POST /syncml",
    "* /dav/{path...}", "GET /",        "GET /web/{file...}",     NULL,
};

extern const struct http_routes openapi_routes;

static json_t *served_document(void)
{
    struct http_request request = { .mem = test_mem, .prefix = "", .route = &openapi_routes.rows[0] };
    struct error err;
    expect_ok(request.route->handle(&request, &err), &err);
    json_t *document = json_loads(buffer_text(&request.response.body), 0, NULL);
    buffer_release(&request.response.body);
    return document;
}

static bool is_described(const json_t *document, const struct http_route *route)
{
    if (!gate_covers(route))
        return ascii_is_among(arena_printf(test_mem, "%s %s", route->method, route->path), outside_the_api);
    const json_t *path = json_object_get(json_object_get(document, "paths"), route->path + strlen(API_ROOT));
    return json_object_get(path, ascii_lower(test_mem, bytes_of(route->method))) != NULL;
}

static void no_route_is_missing(void **state)
{
    (void)state;
    json_t *document = served_document();
    struct strings missing = { 0 };
    for (const struct http_routes *const *table = http_route_tables; *table; table++) {
        for (const struct http_route *route = (*table)->rows; route < (*table)->rows + (*table)->count;
             route++) {
            if (!is_described(document, route))
                strings_add(test_mem, &missing, arena_printf(test_mem, "%s %s", route->method, route->path));
        }
    }
    json_decref(document);
    expect_text("routes that are not described", strings_join(test_mem, &missing, ", "), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(no_route_is_missing) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
