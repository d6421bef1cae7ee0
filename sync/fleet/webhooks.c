#include "sync/fleet/webhooks.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "codec/text/base64.h"
#include "db/signal.h"
#include "sync/fleet/audit.h"
#include "sync/fleet/events.h"

enum {
    KEY_BYTES = 32
};

static bool check_types(struct arena *mem, const struct strings *types, struct error *err)
{
    struct strings known = { 0 };
    for (const char *const *type = event_types; *type; type++)
        strings_add(mem, &known, *type);
    for (size_t i = 0; i < types->count; i++) {
        if (!strings_contain(&known, types->items[i]))
            return error_in_field(err, arena_printf(mem, "types[%zu]", i), "the types of event are: %s",
                                  strings_join(mem, &known, ", "));
    }
    return true;
}

/* Without the URL, which often holds a secret of the receiver's. */
static bool audit(struct arena *mem, struct db *db, const struct principal *who, const char *action,
                  const struct webhook *webhook, struct error *err)
{
    return audit_record(db, who->who, action, arena_printf(mem, "%" PRId64, webhook->id), NULL, err);
}

bool webhooks_add(struct arena *mem, struct db *db, const struct principal *who, struct webhook *webhook,
                  struct error *err)
{
    uint8_t key[KEY_BYTES];
    random_fill(key, sizeof key);
    webhook->secret =
        arena_printf(mem, WEBHOOK_SECRET_PREFIX "%s", base64_encode(mem, (struct bytes){ key, sizeof key }));
    webhook->created = clock_now();
    return principal_require(who, PERMISSION_ADMIN, err) && check_types(mem, &webhook->types, err) &&
           db_begin(db, err) &&
           db_end(db,
                  db_webhook_insert(mem, db, webhook, err) &&
                      audit(mem, db, who, "webhook.add", webhook, err),
                  err);
}

bool webhooks_find(struct arena *mem, struct db *db, const struct principal *who, int64_t id,
                   struct webhook *webhook, struct error *err)
{
    return principal_require(who, PERMISSION_ADMIN, err) && db_webhook_get(mem, db, id, webhook, err) &&
           (webhook->id != 0 || error_set(err, ERROR_NOT_FOUND, "there is no such webhook"));
}

bool webhooks_list(struct arena *mem, struct db *db, const struct principal *who, int64_t after_id,
                   size_t limit, struct webhooks *webhooks, struct error *err)
{
    return principal_require(who, PERMISSION_ADMIN, err) &&
           db_webhooks_list(mem, db, after_id, limit, webhooks, err);
}

bool webhooks_save(struct arena *mem, struct db *db, const struct principal *who, struct webhook *webhook,
                   struct error *err)
{
    webhook->due = 0;
    webhook->failures = 0;
    db_signal(db, DB_TOPIC_EVENTS);
    return check_types(mem, &webhook->types, err) && db_webhook_update(mem, db, webhook, err) &&
           audit(mem, db, who, "webhook.change", webhook, err);
}

bool webhooks_remove(struct arena *mem, struct db *db, const struct principal *who,
                     const struct webhook *webhook, struct error *err)
{
    return db_begin(db, err) && db_end(db,
                                       db_webhook_delete(db, webhook->id, err) &&
                                           audit(mem, db, who, "webhook.remove", webhook, err),
                                       err);
}

static bool is_due(const struct webhook *webhook)
{
    return webhook->id != 0 && webhook->due <= clock_now();
}

static bool claim(struct arena *mem, struct db *db, struct delivery *delivery, struct error *err)
{
    struct webhook *webhook = &delivery->webhook;
    int64_t event_id = 0;
    if (!db_webhook_next(mem, db, clock_now(), webhook, err))
        return false;
    if (!is_due(webhook))
        return true;
    webhook->claimed_until = clock_now() + WEBHOOK_LEASE;
    return db_webhook_update(mem, db, webhook, err) && db_delivery_oldest(db, webhook->id, &event_id, err) &&
           db_event_get(mem, db, event_id, &delivery->event, err);
}

/* The first look spares an idle server the write lock. */
bool webhooks_claim(struct arena *mem, struct db *db, struct delivery *delivery, struct error *err)
{
    *delivery = (struct delivery){ 0 };
    return db_webhook_next(mem, db, clock_now(), &delivery->webhook, err) &&
           (!is_due(&delivery->webhook) ||
            (db_begin(db, err) && db_end(db, claim(mem, db, delivery, err), err)));
}

static int64_t back_off(int64_t failures)
{
    int64_t wait = CLOCK_SECOND;
    for (int64_t i = 1; i < failures && wait < CLOCK_HOUR; i++)
        wait *= 2;
    return wait < CLOCK_HOUR ? wait : CLOCK_HOUR;
}

static bool settle(struct arena *mem, struct db *db, const struct delivery *delivery, const char *failure,
                   struct error *err)
{
    struct webhook webhook;
    if (!db_webhook_get(mem, db, delivery->webhook.id, &webhook, err))
        return false;
    if (webhook.claimed_until != delivery->webhook.claimed_until)
        return true; /* removed meanwhile, or another node has taken over */
    webhook.claimed_until = 0;
    webhook.last_attempt = webhook.due = clock_now();
    webhook.last_error = failure;
    if (failure && ++webhook.failures < WEBHOOK_ATTEMPTS) {
        webhook.due += back_off(webhook.failures);
        return db_webhook_update(mem, db, &webhook, err);
    }
    webhook.failures = 0;
    webhook.dropped += failure ? 1 : 0;
    return db_webhook_update(mem, db, &webhook, err) &&
           db_delivery_delete(db, webhook.id, delivery->event.id, err);
}

bool webhooks_settle(struct arena *mem, struct db *db, const struct delivery *delivery, const char *failure,
                     struct error *err)
{
    return db_begin(db, err) && db_end(db, settle(mem, db, delivery, failure, err), err);
}
