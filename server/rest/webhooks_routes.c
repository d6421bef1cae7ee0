/* Setting webhooks up. courier.c sends them. */
#include <inttypes.h>

#include "server/rest/body.h"
#include "server/rest/gate.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "server/rest/webhook_sender.h"

/* `secret` is shown only when the webhook has just been made. */
static json_t *webhook_document(struct arena *mem, const struct webhook *webhook, const char *secret)
{
    bool is_backing_off = webhook->failures > 0 && webhook->waiting > 0;
    return OBJECT_OF(
        { "id", json_integer(webhook->id) }, { "url", json_string(webhook->url) },
        { "types", json_of_strings(&webhook->types) }, { "paused", json_boolean(webhook->is_paused) },
        { "secret", json_of_text(mem, secret) }, { "created", json_of_time(mem, webhook->created) },
        { "waiting", json_of_count(webhook->waiting) }, { "dropped", json_integer(webhook->dropped) },
        { "failures", json_integer(webhook->failures) },
        { "last_attempt", json_of_time(mem, webhook->last_attempt) },
        { "last_error", json_of_text(mem, webhook->last_error) },
        { "next_attempt", json_of_time(mem, is_backing_off ? webhook->due : 0) });
}

static bool target_webhook(struct http_request *request, struct webhook *webhook, struct error *err)
{
    int64_t id = 0;
    return target_number(request, "webhook", &id, err) &&
           webhooks_find(request->mem, request->db, &request->who, id, webhook, err);
}

static bool webhook_to_change(struct http_request *request, struct webhook *webhook, struct error *err)
{
    return target_webhook(request, webhook, err) &&
           reply_check_conditions(request, webhook_document(request->mem, webhook, NULL), err);
}

static bool read_settings(struct http_request *request, struct webhook *webhook, struct error *err)
{
    if (!body_read(request,
                   MEMBERS(OPTIONAL("url", &webhook->url), OPTIONAL("types", &webhook->types),
                           OPTIONAL("paused", &webhook->is_paused)),
                   err))
        return false;
    return webhook_check_url(webhook->url, err);
}

static bool list_webhooks(struct http_request *request, struct error *err)
{
    struct page page;
    struct webhooks webhooks = { 0 };
    if (!page_open(request, &page, err) ||
        !webhooks_list(request->mem, request->db, &request->who, page.after_id, page.fetch, &webhooks, err))
        return false;
    LIST_FOR_EACH (const struct webhook, webhook, &webhooks)
        page_add_by_id(&page, webhook->id, webhook_document(request->mem, webhook, NULL));
    return page_reply(&page);
}

static bool add_webhook(struct http_request *request, struct error *err)
{
    struct webhook webhook = { .url = "" };
    return read_settings(request, &webhook, err) &&
           webhooks_add(request->mem, request->db, &request->who, &webhook, err) &&
           reply_created(request, arena_printf(request->mem, "/webhooks/%" PRId64, webhook.id),
                         webhook_document(request->mem, &webhook, webhook.secret));
}

static bool show_webhook(struct http_request *request, struct error *err)
{
    struct webhook webhook;
    return target_webhook(request, &webhook, err) &&
           reply_json(request, 200, webhook_document(request->mem, &webhook, NULL));
}

static bool patch_webhook(struct http_request *request, struct error *err)
{
    struct webhook webhook;
    return webhook_to_change(request, &webhook, err) && read_settings(request, &webhook, err) &&
           webhooks_save(request->mem, request->db, &request->who, &webhook, err) &&
           reply_json(request, 200, webhook_document(request->mem, &webhook, NULL));
}

static bool change_webhook(struct http_request *request, struct error *err)
{
    return gate_atomically(request, patch_webhook, err);
}

static bool remove_webhook(struct http_request *request, struct error *err)
{
    struct webhook webhook;
    return webhook_to_change(request, &webhook, err) &&
           webhooks_remove(request->mem, request->db, &request->who, &webhook, err) && reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/webhooks", PERMISSION_ADMIN, list_webhooks },
    { "POST", API_ROOT "/webhooks", PERMISSION_ADMIN, add_webhook },
    { "GET", API_ROOT "/webhooks/{webhook}", PERMISSION_ADMIN, show_webhook },
    { "PATCH", API_ROOT "/webhooks/{webhook}", PERMISSION_ADMIN, change_webhook },
    { "DELETE", API_ROOT "/webhooks/{webhook}", PERMISSION_ADMIN, remove_webhook },
};

const struct http_routes webhooks_routes = { rows, COUNT_OF(rows) };
