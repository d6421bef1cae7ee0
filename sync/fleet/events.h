/* What has happened to cards and books, kept in the store for event streams and webhooks. An event is seen by
 * the owner of its card or book, and by administrators. */
#pragma once

#include "db/events.h"
#include "sync/account/principal.h"

#define EVENT_CARD_INSERTED "card.inserted"
#define EVENT_CARD_REMOVED "card.removed"
#define EVENT_CARD_LOCKED "card.locked"
#define EVENT_CARD_SYNCED "card.synced"
#define EVENT_CARD_HELD "card.held"
#define EVENT_CARD_FAILED "card.failed"
#define EVENT_BOOK_CHANGED "book.changed"

enum {
    EVENT_DAYS = 30
};

/* The types above, ending in NULL. */
extern const char *const event_types[];

/* Stores the event and queues it for webhooks, in the caller's transaction if there is one.
 * Its card must be known by then, or the event does not name it. */
bool events_emit(struct db *db, const struct event *event, struct error *err);

/* Emits one EVENT_BOOK_CHANGED for each book whose contacts have changed since the last call by any node.
 * Working from the history makes one event of a whole import, and costs a writer nothing. */
bool events_announce_changes(struct db *db, struct error *err);

/* A reader's place among the events. */
struct event_cursor {
    int64_t position; /* the id of the last event that was passed */
    bool has_gap;     /* events after the place that was asked for are gone */
};

/* Starts after the event `*last_seen`, or with NULL after the newest. */
bool events_open(struct db *db, const int64_t *last_seen, struct event_cursor *cursor, struct error *err);

/* The next events that `who` may see, oldest first; none if there are no more yet. */
bool events_read(struct arena *mem, struct db *db, const struct principal *who, struct event_cursor *cursor,
                 struct events *events, struct error *err);
