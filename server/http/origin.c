#include "server/http/origin.h"

#include <string.h>
#include <strings.h>

#include "codec/text/ascii.h"
#include "server/http/url.h"

/* These values are repeated in headers, XML and HTML, so they hold nothing that would need escaping. */
static bool is_made_of(struct bytes text, const char *punctuation)
{
    for (size_t i = 0; i < text.len; i++) {
        if (!ascii_is_letter(text.data[i]) && !ascii_is_digit(text.data[i]) &&
            !strchr(punctuation, text.data[i]))
            return false;
    }
    return text.len > 0;
}

const char *origin_parse_prefix(struct arena *mem, const char *text)
{
    struct bytes prefix = bytes_of(text);
    if (!is_made_of(prefix, "/-._~") || text[0] != '/' || strstr(text, "//") || strstr(text, "/."))
        return NULL;
    prefix.len -= text[prefix.len - 1] == '/';
    return arena_text(mem, prefix);
}

/* Each proxy appends the address that it saw. What stands before the last stranger is that stranger's word.
 */
static struct in6_addr client_behind(const struct http_request *request, struct in6_addr proxy)
{
    struct in6_addr client = proxy;
    bool has_client = false;
    LIST_FOR_EACH (const struct http_field, header, &request->headers) {
        struct bytes rest = bytes_of(strcasecmp(header->name, "X-Forwarded-For") == 0 ? header->value : NULL);
        while (rest.len > 0) {
            struct in6_addr hop;
            if (!address_parse(ascii_trim(ascii_take_until(&rest, ',')), &hop))
                client = proxy;
            else if (!has_client || !networks_contain(&request->site->proxies, &hop))
                client = hop;
            has_client = true;
        }
    }
    return client;
}

/* Of several proxies, the first is the one that the client spoke to. */
static struct bytes first_value(const struct http_request *request, const char *name)
{
    struct bytes list = bytes_of(http_header(request, name));
    return ascii_trim(ascii_take_until(&list, ','));
}

void origin_resolve(struct http_request *request, const struct in6_addr *peer, bool has_tls)
{
    struct in6_addr client = *peer;
    struct bytes host = first_value(request, "Host");
    const char *prefix = NULL;
    request->is_secure = has_tls;
    if (networks_contain(&request->site->proxies, peer)) {
        struct bytes scheme = first_value(request, "X-Forwarded-Proto");
        struct bytes forwarded_host = first_value(request, "X-Forwarded-Host");
        client = client_behind(request, *peer);
        request->is_secure = scheme.len > 0 ? ascii_is(scheme, "https") : has_tls;
        host = forwarded_host.len > 0 ? forwarded_host : host;
        prefix = origin_parse_prefix(request->mem, http_header(request, "X-Forwarded-Prefix"));
    }
    request->client = address_text(request->mem, &client);
    request->prefix = prefix && !*request->site->prefix ? prefix : request->site->prefix;
    request->origin = is_made_of(host, "-._:[]")
                          ? arena_printf(request->mem, "%s://%.*s", request->is_secure ? "https" : "http",
                                         (int)host.len, (const char *)host.data)
                          : request->site->node;
}

static const char *decode_form_value(struct arena *mem, struct bytes coded)
{
    char *text = arena_text(mem, coded);
    for (char *plus = strchr(text, '+'); plus; plus = strchr(plus, '+'))
        *plus = ' ';
    return url_decode(mem, bytes_of(text));
}

static bool read_query(struct http_request *request, struct bytes query)
{
    while (query.len > 0) {
        struct bytes pair = ascii_take_until(&query, '&');
        struct http_field field = { .name = decode_form_value(request->mem, ascii_take_until(&pair, '=')) };
        field.value = decode_form_value(request->mem, pair);
        if (!field.name || !field.value)
            return false;
        *LIST_PUSH(request->mem, &request->query) = field;
    }
    return true;
}

bool origin_read_target(struct http_request *request, struct error *err)
{
    struct bytes query = url_path_of(bytes_of(request->target));
    struct bytes path = ascii_take_until(&query, '?');
    struct bytes prefix = bytes_of(request->prefix);
    if (bytes_start_with(path, prefix) && (path.len == prefix.len || path.data[prefix.len] == '/'))
        path = bytes_slice(path, prefix.len, path.len);
    request->path = arena_text(request->mem, path);
    if (!url_split_path(request->mem, path, &request->segments) || !read_query(request, query))
        return error_set(err, ERROR_MALFORMED, "the URL holds a control character, or is not UTF-8");
    return true;
}
