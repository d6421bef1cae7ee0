#include "server/agent/client.h"

#include <curl/curl.h>
#include <stdlib.h>

#include "base/clock.h"
#include "server/rest/reply.h"

enum {
    CONNECT_SECONDS = 10,
    ANSWER_SECONDS = 60,
    PATIENCE_WHEN_STOPPING = CLOCK_SECOND, /* enough to report that a card has gone */
    ANSWER_LIMIT = 16 * 1024 * 1024,
};

struct client {
    const struct client_settings *settings;
    CURL *curl;
    struct curl_slist *headers;
    int64_t started;
    struct buffer received;
    json_t *answer;
};

static size_t receive(char *data, size_t size, size_t count, void *self)
{
    struct client *client = self;
    buffer_add(&client->received, (struct bytes){ (const uint8_t *)data, size * count });
    return client->received.len <= ANSWER_LIMIT ? size * count : 0;
}

static int should_stop(void *self, curl_off_t to_get, curl_off_t got, curl_off_t to_send, curl_off_t sent)
{
    const struct client *client = self;
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return atomic_load(client->settings->is_stopping) &&
           clock_steady() - client->started > PATIENCE_WHEN_STOPPING;
}

struct client *client_open(const struct client_settings *settings)
{
    struct client *client = memory_or_abort(malloc(sizeof *client));
    CURL *curl = memory_or_abort(curl_easy_init());
    *client = (struct client){ settings, curl,
                               memory_or_abort(curl_slist_append(NULL, "Content-Type: " JSON_TYPE)) };
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)ANSWER_SECONDS);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "simbook-agent/" SIMBOOK_VERSION);
    curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, settings->token);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, client->headers);
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, client);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, should_stop);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, client);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    if (settings->ca_file) {
        curl_easy_setopt(curl, CURLOPT_CAINFO, settings->ca_file);
        curl_easy_setopt(curl, CURLOPT_CAPATH, NULL); /* or the system's folder would still be trusted */
    }
    return client;
}

void client_close(struct client *client)
{
    curl_easy_cleanup(client->curl);
    curl_slist_free_all(client->headers);
    json_decref(client->answer);
    free(client);
}

static CURLcode perform(struct client *client, const char *method, const char *path, json_t *body)
{
    struct buffer url = { 0 }, text = { 0 };
    buffer_printf(&url, "%s" API_ROOT "/agent%s", client->settings->server, path);
    curl_easy_setopt(client->curl, CURLOPT_URL, buffer_text(&url));
    curl_easy_setopt(client->curl, CURLOPT_HTTPGET, 1L);
    curl_easy_setopt(client->curl, CURLOPT_CUSTOMREQUEST, method);
    if (body) {
        json_render(&text, body);
        curl_easy_setopt(client->curl, CURLOPT_POSTFIELDS, buffer_text(&text));
    }
    client->started = clock_steady();
    CURLcode result = curl_easy_perform(client->curl);
    buffer_release(&url);
    buffer_release(&text);
    return result;
}

static bool judge(const struct client *client, CURLcode result, struct error *err)
{
    long status = 0;
    curl_easy_getinfo(client->curl, CURLINFO_RESPONSE_CODE, &status);
    const char *detail = json_string_value(json_object_get(client->answer, "detail"));
    if (result == CURLE_PEER_FAILED_VERIFICATION || result == CURLE_SSL_CACERT_BADFILE)
        return error_set(err, ERROR_UNAUTHENTICATED, "cannot trust the server: %s",
                         curl_easy_strerror(result));
    if (result != CURLE_OK)
        return error_set(err, ERROR_BUSY, "cannot reach the server: %s", curl_easy_strerror(result));
    if (status == 401 || status == 403)
        return error_set(err, ERROR_UNAUTHENTICATED,
                         "the server refuses the token: it must be a live one of scope agent");
    return status / 100 == 2 ||
           error_set(err, status >= 500 || status == 429 ? ERROR_BUSY : ERROR_IO,
                     "the server answered %ld%s%s", status, detail ? ": " : "", detail ? detail : "");
}

bool client_call(struct client *client, const char *method, const char *path, json_t *body, json_t **answer,
                 struct error *err)
{
    CURLcode result = perform(client, method, path, body);
    json_decref(client->answer);
    *answer = client->answer = json_loads(buffer_text(&client->received), 0, NULL);
    buffer_release(&client->received);
    return judge(client, result, err);
}
