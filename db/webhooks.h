/* The webhooks table, and each one's queue of deliveries. The rules are in sync/fleet/webhooks.h. */
#pragma once

#include "db/events.h"

struct webhook {
    int64_t id, created;
    const char *url, *secret;
    struct strings types; /* none: all */
    bool is_paused;

    size_t waiting;        /* deliveries; not counted by db_webhook_next */
    int64_t due;           /* nothing is sent before this time */
    int64_t claimed_until; /* a node is sending */
    int64_t failures;      /* of the oldest delivery */
    int64_t dropped;       /* deliveries that were given up */
    int64_t last_attempt;
    const char *last_error; /* NULL if the last attempt succeeded */
};

struct webhooks LIST_OF(struct webhook);

/* Sets webhook->id. */
bool db_webhook_insert(struct arena *mem, struct db *db, struct webhook *webhook, struct error *err);

/* webhook->id is 0 if there is none. */
bool db_webhook_get(struct arena *mem, struct db *db, int64_t id, struct webhook *webhook, struct error *err);

/* Of those that have a delivery and are neither paused nor claimed, the one that is due first. */
bool db_webhook_next(struct arena *mem, struct db *db, int64_t now, struct webhook *webhook,
                     struct error *err);

bool db_webhooks_list(struct arena *mem, struct db *db, int64_t after_id, size_t limit,
                      struct webhooks *webhooks, struct error *err);

/* Saves all that can change, so read and update in one transaction. */
bool db_webhook_update(struct arena *mem, struct db *db, const struct webhook *webhook, struct error *err);
bool db_webhook_delete(struct db *db, int64_t id, struct error *err);

/* Queues a stored event for each webhook that wants its type. */
bool db_deliveries_add(struct db *db, const struct event *event, struct error *err);
bool db_delivery_oldest(struct db *db, int64_t webhook_id, int64_t *event_id, struct error *err);
bool db_delivery_delete(struct db *db, int64_t webhook_id, int64_t event_id, struct error *err);
