#include "server/rest/reply.h"

#include <string.h>

#include "base/clock.h"
#include "sync/account/secret.h"

bool reply_tagged(struct http_request *request, unsigned status, const char *content_type, const char *etag)
{
    struct conditions unseen = { .if_none_match = http_header(request, "If-None-Match") };
    struct error is_seen;
    http_add_header(request, "ETag", "\"%s\"", etag);
    if (strcmp(request->route->method, "GET") != 0 || conditions_check(unseen, etag, &is_seen))
        return http_respond(request, status, content_type);
    buffer_release(&request->response.body);
    return http_respond(request, 304, NULL);
}

bool reply_json(struct http_request *request, unsigned status, json_t *document)
{
    json_render(&request->response.body, document);
    return reply_tagged(request, status, JSON_TYPE,
                        secret_digest(request->mem, buffer_bytes(&request->response.body)));
}

void reply_locate(struct http_request *request, const char *path)
{
    http_add_header(request, "Location", "%s" API_ROOT "%s", request->prefix, path);
}

bool reply_created(struct http_request *request, const char *path, json_t *document)
{
    reply_locate(request, path);
    return reply_json(request, 201, document);
}

bool reply_empty(struct http_request *request)
{
    return http_respond(request, 204, NULL);
}

bool reply_check_conditions(const struct http_request *request, json_t *current, struct error *err)
{
    struct buffer text = { .mem = request->mem };
    json_render(&text, current);
    return conditions_check(http_conditions(request), secret_digest(request->mem, buffer_bytes(&text)), err);
}

json_t *json_of_time(struct arena *mem, int64_t time)
{
    return time == 0 ? json_null() : json_string(clock_format(mem, time));
}
