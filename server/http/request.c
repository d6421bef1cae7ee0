/* Reading the parts of a request. */
#include <string.h>
#include <strings.h>

#include "codec/text/ascii.h"
#include "server/http/site.h"

const char *http_field_value(const struct http_fields *headers, const char *name)
{
    LIST_FOR_EACH (const struct http_field, header, headers) {
        if (strcasecmp(header->name, name) == 0)
            return header->value;
    }
    return NULL;
}

const char *http_header(const struct http_request *request, const char *name)
{
    return http_field_value(&request->headers, name);
}

const char *http_query(const struct http_request *request, const char *name)
{
    LIST_FOR_EACH (const struct http_field, field, &request->query) {
        if (strcmp(field->name, name) == 0)
            return field->value;
    }
    return NULL;
}

const char *http_cookie(const struct http_request *request, const char *name)
{
    for (struct bytes rest = bytes_of(http_header(request, "Cookie")); rest.len > 0;) {
        struct bytes pair = ascii_trim(ascii_take_until(&rest, ';'));
        if (bytes_equal(ascii_take_until(&pair, '='), bytes_of(name)))
            return arena_text(request->mem, pair);
    }
    return NULL;
}

const char *http_parameter(const struct http_request *request, const char *name)
{
    struct bytes wanted = bytes_of(arena_printf(request->mem, "{%s}", name));
    struct bytes pattern = bytes_of(request->route->path + 1);
    for (size_t i = 0; i < request->segments.count; i++) {
        if (bytes_equal(ascii_take_until(&pattern, '/'), wanted))
            return request->segments.items[i];
    }
    return NULL;
}

struct conditions http_conditions(const struct http_request *request)
{
    return (struct conditions){ http_header(request, "If-Match"), http_header(request, "If-None-Match") };
}

bool http_has_type(const struct http_request *request, const char *media_type)
{
    struct bytes value = bytes_of(http_header(request, "Content-Type"));
    return ascii_is(ascii_trim(ascii_take_until(&value, ';')), media_type);
}

bool http_is_stopping(const struct http_request *request)
{
    return atomic_load(&request->site->is_stopping);
}
