#include "server/http/forward.h"

#include <curl/curl.h>
#include <string.h>

#include "base/log.h"
#include "codec/text/ascii.h"
#include "server/http/url.h"
#include "sync/book/cards.h"

/* Marks a request that has been passed on once, so that it never goes round in a circle. */
#define FORWARDED_HEADER "Simbook-Forwarded"

enum {
    CONNECT_SECONDS = 5,
    ANSWER_SECONDS = 15 * 60,
};

/* Those that describe one connection or its coding, and those that we write afresh. */
static const char *const unforwarded_headers[] = {
    "Accept-Encoding",
    "Connection",
    "Content-Length",
    "Date",
    "Expect",
    "Host",
    "Keep-Alive",
    "TE",
    "Transfer-Encoding",
    "Upgrade",
    "X-Forwarded-For",
    "X-Forwarded-Host",
    "X-Forwarded-Prefix",
    "X-Forwarded-Proto",
    NULL,
};

static struct curl_slist *add_line(struct arena *mem, struct curl_slist *lines, const char *name,
                                   const char *value)
{
    return memory_or_abort(curl_slist_append(lines, arena_printf(mem, "%s: %s", name, value)));
}

static struct curl_slist *header_lines(const struct http_request *request)
{
    struct arena *mem = request->mem;
    struct curl_slist *lines = add_line(mem, NULL, FORWARDED_HEADER, "1");
    LIST_FOR_EACH (const struct http_field, header, &request->headers) {
        if (!ascii_is_among(header->name, unforwarded_headers))
            lines = add_line(mem, lines, header->name, header->value);
    }
    /* An empty value keeps libcurl from adding its own. */
    lines = add_line(mem, lines, "Expect", "");
    if (!http_header(request, "Content-Type"))
        lines = add_line(mem, lines, "Content-Type", "");
    lines = add_line(mem, lines, "Host", strstr(request->origin, "://") + strlen("://"));
    lines = add_line(mem, lines, "X-Forwarded-For", request->client);
    lines = add_line(mem, lines, "X-Forwarded-Prefix", request->prefix);
    return add_line(mem, lines, "X-Forwarded-Proto", request->is_secure ? "https" : "http");
}

static size_t take_body(char *data, size_t size, size_t count, void *self)
{
    struct http_request *request = self;
    buffer_add(&request->response.body, (struct bytes){ (const uint8_t *)data, size * count });
    return size * count;
}

static int check_stopping(void *request, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                          curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return http_is_stopping(request);
}

static void configure(CURL *curl, struct http_request *request, const char *node)
{
    struct bytes target = url_path_of(bytes_of(request->target));
    curl_easy_setopt(curl, CURLOPT_URL,
                     arena_printf(request->mem, "%s%s", node, arena_text(request->mem, target)));
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_PROXY, "");
    curl_easy_setopt(curl, CURLOPT_PATH_AS_IS, 1L);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)ANSWER_SECONDS);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request->route->method);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE, (long)request->body.len);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request->body.data);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, take_body);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, request);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, check_stopping);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, request);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
}

static bool adopt_answer(CURL *curl, struct http_request *request)
{
    long status = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    for (struct curl_header *header = NULL;
         (header = curl_easy_nextheader(curl, CURLH_HEADER, -1, header));) {
        if (!ascii_is_among(header->name, unforwarded_headers))
            http_add_header(request, arena_strdup(request->mem, header->name), "%s", header->value);
    }
    return http_respond(request, (unsigned)status,
                        http_field_value(&request->response.headers, "Content-Type"));
}

static bool forward(struct http_request *request, const char *node, struct error *err)
{
    CURL *curl = memory_or_abort(curl_easy_init());
    struct curl_slist *lines = header_lines(request);
    configure(curl, request, node);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, lines);
    CURLcode result = curl_easy_perform(curl);
    if (result != CURLE_OK)
        log_warning("cannot reach node %s: %s", node, curl_easy_strerror(result));
    bool ok = result == CURLE_OK
                  ? adopt_answer(curl, request)
                  : error_set(err, ERROR_BUSY, "the server that has this card in its reader does not answer");
    curl_easy_cleanup(curl);
    curl_slist_free_all(lines);
    return ok;
}

bool forward_or_run(struct http_request *request, struct error *err)
{
    struct card_record card = { 0 };
    if (request->route->needs_reader && !http_header(request, FORWARDED_HEADER) &&
        !cards_find(request->mem, request->db, &request->who, http_parameter(request, "iccid"), &card, err))
        return false;
    if (card.presence.node && strcmp(card.presence.node, request->site->node) != 0)
        return forward(request, card.presence.node, err);
    return request->site->run_route(request, err);
}
