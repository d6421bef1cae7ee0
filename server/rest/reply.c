#include "server/rest/reply.h"

#include <string.h>

#include "base/clock.h"
#include "codec/text/utf8.h"
#include "sync/contacts.h"
#include "sync/secret.h"

static int append(const char *text, size_t len, void *buffer)
{
    buffer_add(buffer, (struct bytes){ (const uint8_t *)text, len });
    return 0;
}

void json_render(struct buffer *out, json_t *document)
{
    json_dump_callback(document, append, out, JSON_COMPACT);
    buffer_add_byte(out, '\n');
    json_decref(document);
}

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

struct conditions reply_conditions(const struct http_request *request)
{
    return (struct conditions){ http_header(request, "If-Match"), http_header(request, "If-None-Match") };
}

bool reply_check_conditions(const struct http_request *request, json_t *current, struct error *err)
{
    struct buffer text = { .mem = request->mem };
    json_render(&text, current);
    return conditions_check(reply_conditions(request), secret_digest(request->mem, buffer_bytes(&text)), err);
}

json_t *json_of_pairs(const struct json_pair *pairs)
{
    json_t *object = json_object();
    for (; pairs->name; pairs++)
        json_object_set_new(object, pairs->name, pairs->value);
    return object;
}

json_t *json_of_count(size_t count)
{
    return json_integer((json_int_t)count);
}

json_t *json_of_time(struct arena *mem, int64_t time)
{
    return time == 0 ? json_null() : json_string(clock_format(mem, time));
}

json_t *json_of_strings(const struct strings *strings)
{
    json_t *list = json_array();
    for (size_t i = 0; i < strings->count; i++)
        json_array_append_new(list, json_string(strings->items[i]));
    return list;
}

json_t *json_of_text(struct arena *mem, const char *text)
{
    return text ? json_string(utf8_repair(mem, bytes_of(text))) : json_null();
}
