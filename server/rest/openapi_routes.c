/* The OpenAPI document. It is put together from the files in openapi/, one for each file of routes, and what
 * the route table already knows is added from there: path parameters, who may call, and Idempotency-Key. */
#include <string.h>

#include "codec/text/ascii.h"
#include "db/embedded.h"
#include "server/rest/gate.h"
#include "server/rest/idempotency.h"
#include "server/rest/reply.h"

extern const struct embedded_file openapi_files[];

static const char *permission_name(enum permission permission)
{
    switch (permission) {
    case PERMISSION_READ:
        return "read";
    case PERMISSION_WRITE:
        return "write";
    case PERMISSION_ACCOUNT:
        return "account";
    case PERMISSION_AGENT:
        return "agent";
    case PERMISSION_ADMIN:
    case PERMISSION_ALL:
        return "admin";
    case PERMISSION_NONE:
        break;
    }
    return "none";
}

static json_t *reference(const char *target)
{
    return OBJECT_OF({ "$ref", json_string(target) });
}

static json_t *parameters_of(struct arena *mem, const struct http_route *route)
{
    json_t *parameters = json_array();
    for (const char *brace = strchr(route->path, '{'); brace; brace = strchr(brace + 1, '{')) {
        struct bytes rest = bytes_of(brace + 1);
        json_array_append_new(
            parameters, OBJECT_OF({ "name", json_string(arena_text(mem, ascii_take_until(&rest, '}'))) },
                                  { "in", json_string("path") }, { "required", json_true() },
                                  { "schema", OBJECT_OF({ "type", json_string("string") }) }));
    }
    if (idempotency_applies(route))
        json_array_append_new(parameters, reference("#/components/parameters/IdempotencyKey"));
    return parameters;
}

static void complete_operation(struct arena *mem, json_t *paths, const struct http_route *route)
{
    json_t *path = json_object_get(paths, route->path + strlen(API_ROOT));
    json_t *operation = json_object_get(path, ascii_lower(mem, bytes_of(route->method)));
    if (!operation)
        return;
    json_t *parameters = parameters_of(mem, route);
    json_array_extend(parameters, json_object_get(operation, "parameters"));
    json_object_set_new(operation, "parameters", parameters);
    json_object_set_new(operation, "x-permission", json_string(permission_name(route->needs)));
    if (route->needs == PERMISSION_NONE)
        json_object_set_new(operation, "security", json_array());
    json_object_set_new(json_object_get(operation, "responses"), "default",
                        reference("#/components/responses/Problem"));
}

static bool merge_fragments(json_t *document, struct error *err)
{
    for (const struct embedded_file *file = openapi_files; file->name; file++) {
        json_error_t fault;
        json_t *fragment = json_loads((const char *)file->content.data, JSON_REJECT_DUPLICATES, &fault);
        if (!fragment)
            return error_set(err, ERROR_IO, "%s, line %d: %s", file->name, fault.line, fault.text);
        json_object_update_recursive(document, fragment);
        json_decref(fragment);
    }
    return true;
}

static bool show_openapi(struct http_request *request, struct error *err)
{
    const char *root = arena_printf(request->mem, "%s" API_ROOT, request->prefix);
    json_t *document = json_pack("{s:s, s:{s:s}, s:[{s:s}]}", "openapi", "3.1.0", "info", "version",
                                 SIMBOOK_VERSION, "servers", "url", root);
    if (!merge_fragments(document, err)) {
        json_decref(document);
        return false;
    }
    for (const struct http_routes *const *table = http_route_tables; *table; table++) {
        for (size_t i = 0; i < (*table)->count; i++) {
            if (gate_covers(&(*table)->rows[i]))
                complete_operation(request->mem, json_object_get(document, "paths"), &(*table)->rows[i]);
        }
    }
    return reply_json(request, 200, document);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/openapi.json", PERMISSION_NONE, show_openapi },
};

const struct http_routes openapi_routes = { rows, COUNT_OF(rows) };
