#include "server/rest/webhook_sender.h"

#include <curl/curl.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "codec/text/ascii.h"
#include "codec/text/base64.h"
#include "server/rest/event_document.h"
#include "server/rest/reply.h"

enum {
    URL_LIMIT = 2000,
    TIMEOUT = 10 * CLOCK_SECOND,
};

struct webhook_sender {
    CURL *curl;
    const atomic_bool *is_stopping;
};

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is libcurl's */
static size_t discard(char *data, size_t size, size_t count, void *unused)
{
    (void)data, (void)unused;
    return size * count;
}

static int should_stop(void *self, curl_off_t to_get, curl_off_t got, curl_off_t to_send, curl_off_t sent)
{
    const struct webhook_sender *sender = self;
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return atomic_load(sender->is_stopping);
}

struct webhook_sender *webhook_sender_open(const atomic_bool *is_stopping)
{
    struct webhook_sender *sender = memory_or_abort(malloc(sizeof *sender));
    CURL *curl = memory_or_abort(curl_easy_init());
    *sender = (struct webhook_sender){ curl, is_stopping };
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 0L);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, (long)TIMEOUT);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "simbook/" SIMBOOK_VERSION);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, discard);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, should_stop);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, sender);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    return sender;
}

void webhook_sender_close(struct webhook_sender *sender)
{
    curl_easy_cleanup(sender->curl);
    free(sender);
}

bool webhook_check_url(const char *url, struct error *err)
{
    CURLU *parsed = memory_or_abort(curl_url());
    bool is_valid = curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK;
    curl_url_cleanup(parsed);
    if (!is_valid ||
        !(ascii_starts_with(bytes_of(url), "http://") || ascii_starts_with(bytes_of(url), "https://")))
        return error_in_field(err, "url", "\"url\" must be a whole http:// or https:// URL");
    if (strlen(url) > URL_LIMIT)
        return error_in_field(err, "url", "\"url\" has more than %d bytes", URL_LIMIT);
    return true;
}

static char *sign(struct arena *mem, const char *secret, struct bytes content)
{
    struct bytes key = bytes_of(secret);
    base64_decode(mem, bytes_slice(key, strlen(WEBHOOK_SECRET_PREFIX), key.len), &key);
    uint8_t mac[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, key.data, key.len);
    crypto_auth_hmacsha256_update(&state, content.data, content.len);
    crypto_auth_hmacsha256_final(&state, mac);
    return arena_printf(mem, "v1,%s", base64_encode(mem, (struct bytes){ mac, sizeof mac }));
}

/* The id has the event's time in it, because a store that was restored gives out its numbers again. */
static struct curl_slist *headers_for(struct arena *mem, const struct delivery *delivery, const char *body)
{
    const char *id = arena_printf(mem, "evt_%" PRId64 "_%" PRId64, delivery->event.id, delivery->event.time);
    int64_t now = clock_now() / CLOCK_SECOND;
    const char *content = arena_printf(mem, "%s.%" PRId64 ".%s", id, now, body);
    const char *lines[] = {
        "Content-Type: application/json",
        arena_printf(mem, "webhook-id: %s", id),
        arena_printf(mem, "webhook-timestamp: %" PRId64, now),
        arena_printf(mem, "webhook-signature: %s", sign(mem, delivery->webhook.secret, bytes_of(content))),
    };
    struct curl_slist *headers = NULL;
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        headers = memory_or_abort(curl_slist_append(headers, lines[i]));
    return headers;
}

bool webhook_send(struct arena *mem, struct webhook_sender *sender, const struct delivery *delivery,
                  struct error *err)
{
    struct buffer body = { .mem = mem };
    json_render(&body, event_document(mem, &delivery->event));
    struct curl_slist *headers = headers_for(mem, delivery, buffer_text(&body));
    curl_easy_setopt(sender->curl, CURLOPT_URL, delivery->webhook.url);
    curl_easy_setopt(sender->curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(sender->curl, CURLOPT_POSTFIELDS, buffer_text(&body));
    CURLcode result = curl_easy_perform(sender->curl);
    curl_slist_free_all(headers);

    long status = 0;
    curl_easy_getinfo(sender->curl, CURLINFO_RESPONSE_CODE, &status);
    if (result != CURLE_OK)
        return error_set(err, ERROR_IO, "%s", curl_easy_strerror(result));
    return status / 100 == 2 || error_set(err, ERROR_IO, "the receiver answered with status %ld", status);
}
