/* Webhooks, which administrators set. Each has a queue of events in the store, and gets them in order, one at
 * a time, and at least once. After a failure the whole queue waits, twice as long each time. */
#pragma once

#include "base/clock.h"
#include "db/webhooks.h"
#include "sync/account/principal.h"

/* Before the key in base 64, as the Standard Webhooks specification has it. */
#define WEBHOOK_SECRET_PREFIX "whsec_"

enum {
    WEBHOOK_ATTEMPTS = 36,        /* about a day; then that event is dropped, and the next has its turn */
    WEBHOOK_LEASE = CLOCK_MINUTE, /* an attempt must end well within this */
};

/* Takes url, types and is_paused from `webhook`, and fills in the rest. */
bool webhooks_add(struct arena *mem, struct db *db, const struct principal *who, struct webhook *webhook,
                  struct error *err);

bool webhooks_find(struct arena *mem, struct db *db, const struct principal *who, int64_t id,
                   struct webhook *webhook, struct error *err);
bool webhooks_list(struct arena *mem, struct db *db, const struct principal *who, int64_t after_id,
                   size_t limit, struct webhooks *webhooks, struct error *err);

/* Saves a webhook that was found in the same transaction, and ends its back-off. */
bool webhooks_save(struct arena *mem, struct db *db, const struct principal *who, struct webhook *webhook,
                   struct error *err);
bool webhooks_remove(struct arena *mem, struct db *db, const struct principal *who,
                     const struct webhook *webhook, struct error *err);

/* What follows is for whoever sends them, and checks no permission. */

struct delivery {
    struct webhook webhook; /* its id is 0 if nothing waits */
    struct event event;     /* its id is 0 if nothing was claimed: look again at webhook.due */
};

/* Takes the next delivery that is due, and keeps other nodes off that webhook. */
bool webhooks_claim(struct arena *mem, struct db *db, struct delivery *delivery, struct error *err);

/* Ends the attempt. `failure` says what went wrong, and is NULL if the event was received. */
bool webhooks_settle(struct arena *mem, struct db *db, const struct delivery *delivery, const char *failure,
                     struct error *err);
