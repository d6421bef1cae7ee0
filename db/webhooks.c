#include "db/webhooks.h"

#include "codec/text/ascii.h"

#define WAITING "(SELECT COUNT(*) FROM deliveries WHERE webhook_id = webhooks.id)"
#define SELECT_WEBHOOKS(waiting)                                                                             \
    "SELECT id, created, url, secret, types, is_paused, due, claimed_until, failures, dropped,"              \
    " last_attempt, last_error, " waiting " FROM webhooks"

static bool next_webhook(struct arena *mem, struct db_rows *rows, struct webhook *w)
{
    const char *types = NULL;
    *w = (struct webhook){ 0 };
    if (!db_next(mem, rows,
                 INTO(&w->id, &w->created, &w->url, &w->secret, &types, &w->is_paused, &w->due,
                      &w->claimed_until, &w->failures, &w->dropped, &w->last_attempt, &w->last_error,
                      &w->waiting)))
        return false;
    for (struct bytes rest = bytes_of(types); rest.len > 0;)
        strings_add(mem, &w->types, arena_text(mem, ascii_take_until(&rest, ' ')));
    return true;
}

static bool get_webhook(struct arena *mem, struct db *db, struct db_sql sql, struct webhook *webhook,
                        struct error *err)
{
    struct db_rows rows = db_query(db, sql);
    next_webhook(mem, &rows, webhook);
    return db_finish(&rows, err);
}

bool db_webhook_insert(struct arena *mem, struct db *db, struct webhook *webhook, struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO webhooks (created, url, secret, types, is_paused)"
                      " VALUES ($1, $2, $3, $4, $5) RETURNING id",
                      webhook->created, webhook->url, webhook->secret,
                      strings_join(mem, &webhook->types, " "), webhook->is_paused),
                  INTO(&webhook->id), NULL, err);
}

bool db_webhook_get(struct arena *mem, struct db *db, int64_t id, struct webhook *webhook, struct error *err)
{
    return get_webhook(mem, db, SQL(SELECT_WEBHOOKS(WAITING) " WHERE id = $1", id), webhook, err);
}

bool db_webhook_next(struct arena *mem, struct db *db, int64_t now, struct webhook *webhook,
                     struct error *err)
{
    return get_webhook(
        mem, db,
        SQL(SELECT_WEBHOOKS("0") " WHERE is_paused = 0 AND claimed_until <= $1"
                                 " AND EXISTS (SELECT 1 FROM deliveries WHERE webhook_id = webhooks.id)"
                                 " ORDER BY due LIMIT 1",
            now),
        webhook, err);
}

bool db_webhooks_list(struct arena *mem, struct db *db, int64_t after_id, size_t limit,
                      struct webhooks *webhooks, struct error *err)
{
    struct db_rows rows =
        db_query(db, SQL(SELECT_WEBHOOKS(WAITING) " WHERE id > $1 ORDER BY id LIMIT $2", after_id, limit));
    struct webhook webhook;
    while (next_webhook(mem, &rows, &webhook))
        *LIST_PUSH(mem, webhooks) = webhook;
    return db_finish(&rows, err);
}

bool db_webhook_update(struct arena *mem, struct db *db, const struct webhook *webhook, struct error *err)
{
    return db_run(
        db,
        SQL("UPDATE webhooks SET url = $2, types = $3, is_paused = $4, due = $5, claimed_until = $6,"
            " failures = $7, dropped = $8, last_attempt = $9, last_error = $10 WHERE id = $1",
            webhook->id, webhook->url, strings_join(mem, &webhook->types, " "), webhook->is_paused,
            webhook->due, webhook->claimed_until, webhook->failures, webhook->dropped, webhook->last_attempt,
            webhook->last_error),
        err);
}

bool db_webhook_delete(struct db *db, int64_t id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM webhooks WHERE id = $1", id), err);
}

bool db_deliveries_add(struct db *db, const struct event *event, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO deliveries (webhook_id, event_id) SELECT id, $1 FROM webhooks"
                      " WHERE types = '' OR (' ' || types || ' ') LIKE ('% ' || $2 || ' %')",
                      event->id, event->type),
                  err);
}

bool db_delivery_oldest(struct db *db, int64_t webhook_id, int64_t *event_id, struct error *err)
{
    return db_get(NULL, db, SQL("SELECT MIN(event_id) FROM deliveries WHERE webhook_id = $1", webhook_id),
                  INTO(event_id), NULL, err);
}

bool db_delivery_delete(struct db *db, int64_t webhook_id, int64_t event_id, struct error *err)
{
    return db_run(
        db, SQL("DELETE FROM deliveries WHERE webhook_id = $1 AND event_id = $2", webhook_id, event_id), err);
}
