#include "sync/fleet/events.h"

#include "base/clock.h"
#include "db/marks.h"
#include "db/signal.h"
#include "db/webhooks.h"

#define MARK_ANNOUNCED "versions_announced"

enum {
    READ_BATCH = 500
};

const char *const event_types[] = {
    EVENT_CARD_INSERTED, EVENT_CARD_REMOVED, EVENT_CARD_LOCKED,  EVENT_CARD_SYNCED,
    EVENT_CARD_HELD,     EVENT_CARD_FAILED,  EVENT_BOOK_CHANGED, NULL,
};

static bool store_event(struct db *db, struct event event, struct error *err)
{
    event.time = clock_now();
    if (!db_event_insert(db, &event, &event.id, err) || !db_deliveries_add(db, &event, err))
        return false;
    db_signal(db, DB_TOPIC_EVENTS);
    return true;
}

bool events_emit(struct db *db, const struct event *event, struct error *err)
{
    return db_begin(db, err) && db_end(db, store_event(db, *event, err), err);
}

static bool find_changes(struct arena *mem, struct db *db, struct events *changes, struct error *err)
{
    int64_t announced = 0;
    return db_mark_get(db, MARK_ANNOUNCED, &announced, err) &&
           db_events_of_versions(mem, db, announced, changes, err);
}

static bool announce(struct arena *mem, struct db *db, struct error *err)
{
    struct events changes = { 0 };
    if (!find_changes(mem, db, &changes, err))
        return false;
    LIST_FOR_EACH (struct event, change, &changes) {
        change->type = EVENT_BOOK_CHANGED;
        if (!store_event(db, *change, err) || !db_mark_set(db, MARK_ANNOUNCED, change->id, err))
            return false;
    }
    return true;
}

/* The first look spares an idle server the write lock. The second, as the one writer, is what counts. */
bool events_announce_changes(struct db *db, struct error *err)
{
    struct arena mem = { 0 };
    struct events changes = { 0 };
    bool ok = find_changes(&mem, db, &changes, err) &&
              (changes.count == 0 || (db_begin(db, err) && db_end(db, announce(&mem, db, err), err)));
    arena_release(&mem);
    return ok;
}

bool events_open(struct db *db, const int64_t *last_seen, struct event_cursor *cursor, struct error *err)
{
    struct event_span span;
    if (!db_events_span(db, &span, err))
        return false;
    *cursor = (struct event_cursor){ .position = span.newest };
    if (!last_seen)
        return true;
    /* An id from the future was given out before the store was restored from a backup. */
    cursor->has_gap = *last_seen < span.pruned || *last_seen > span.newest;
    if (*last_seen < span.newest)
        cursor->position = *last_seen;
    return true;
}

/* Ids rise in commit order, so once the newest can be seen, no earlier one is still to come. */
bool events_read(struct arena *mem, struct db *db, const struct principal *who, struct event_cursor *cursor,
                 struct events *events, struct error *err)
{
    struct event_filter filter = { .owner_id = principal_has(who, PERMISSION_ADMIN) ? 0 : who->user_id,
                                   .after = cursor->position,
                                   .limit = READ_BATCH };
    struct event_span span;
    if (!db_events_span(db, &span, err) || !db_events_list(mem, db, &filter, events, err))
        return false;
    cursor->position = events->count > 0 ? events->items[events->count - 1].id : span.newest;
    return true;
}
