/* The events table. The rules are in sync/fleet/events.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

/* All but the type may be NULL. */
struct event {
    const char *type;
    const char *iccid;
    const char *book; /* a public id */
    const char *reader;
    const char *detail; /* for people; never a contact or a PIN */
    int64_t id, time;   /* set by the store; ids rise in commit order */
};

struct events LIST_OF(struct event);

/* Stores the event for the owner of its card or book, and gives its id. */
bool db_event_insert(struct db *db, const struct event *event, int64_t *id, struct error *err);

bool db_event_get(struct arena *mem, struct db *db, int64_t id, struct event *event, struct error *err);

struct event_filter {
    int64_t owner_id; /* 0: everybody's */
    int64_t after;    /* an id */
    size_t limit;
};

/* Oldest first. */
bool db_events_list(struct arena *mem, struct db *db, const struct event_filter *filter,
                    struct events *events, struct error *err);

struct event_span {
    int64_t pruned; /* events up to this id have expired */
    int64_t newest;
};

bool db_events_span(struct db *db, struct event_span *span, struct error *err);

/* Call it in a transaction. */
bool db_events_prune(struct db *db, int64_t cutoff, struct error *err);

/* An event without a type for each book that has a version after `after_version`, with the book's newest
 * version as its id; in that order. */
bool db_events_of_versions(struct arena *mem, struct db *db, int64_t after_version, struct events *events,
                           struct error *err);
