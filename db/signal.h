/* "Something has changed": what waiting threads sleep on. A signal carries no data, so the woken thread asks
 * the store. It reaches every thread of this process and, on PostgreSQL, of every node. Another process on
 * the same SQLite file is not heard, so always wait with a timeout. */
#pragma once

#include "base/clock.h"
#include "db/db.h"

/* A timeout that makes up for such a process, and for a node that has died. */
#define DB_WATCH_TIMEOUT (2 * CLOCK_SECOND)

enum db_topic {
    DB_TOPIC_BOOKS = 1 << 0,  /* contacts, settings or attachments: there may be work for a card */
    DB_TOPIC_CARDS = 1 << 1,  /* a card came, went, or finished a sync */
    DB_TOPIC_EVENTS = 1 << 2, /* an event was stored */
};

/* Rings when the transaction commits, or at once outside one. */
void db_signal(struct db *db, enum db_topic topic);

/* Rings every watch of this process, so that threads look at their stop flags. Any thread may call it. */
void db_wake_all(const struct db *db);

struct db_watch {
    struct db_bell *bell;
    unsigned topics;
    uint64_t last_heard; /* rings are numbered */
    int64_t quiet_until;
};

/* Start the watch before the first look at the store; then no signal is missed. It needs no closing. */
struct db_watch db_watch(const struct db *db, unsigned topics);

/* True as soon as a topic has rung since the last wait; false after `timeout` milliseconds.
 * The first DB_TOPIC_BOOKS is heard at once, and the rest of a burst five times a second, so that a client
 * which writes many contacts does not have every reader look at the store after each. */
bool db_watch_wait(struct db_watch *watch, int64_t timeout);
