#include "db/signal.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/wait.h"
#include "db/bell.h"
#include "db/pool.h"

enum {
    TOPIC_WAKE = DB_TOPIC_EVENTS << 1, /* which every watch has */
    TOPIC_COUNT = 4,
    QUIET_TIME = CLOCK_SECOND / 5, /* between two hearings of DB_TOPIC_BOOKS */
};

/* Each waiting thread has a condition of its own, so that it sleeps through the topics of others. */
struct sleeper {
    unsigned topics;
    pthread_cond_t rung;
    struct sleeper *next;
};

struct db_bell {
    pthread_mutex_t lock;
    uint64_t rings;
    uint64_t last_ring_of[TOPIC_COUNT];
    struct sleeper *sleepers;
};

struct db_bell *db_bell_open(void)
{
    struct db_bell *bell = memory_or_abort(malloc(sizeof *bell));
    *bell = (struct db_bell){ .lock = PTHREAD_MUTEX_INITIALIZER };
    return bell;
}

void db_bell_close(struct db_bell *bell)
{
    free(bell);
}

void db_bell_ring(struct db_bell *bell, unsigned topics)
{
    pthread_mutex_lock(&bell->lock);
    bell->rings++;
    for (unsigned i = 0; i < TOPIC_COUNT; i++) {
        if (topics >> i & 1)
            bell->last_ring_of[i] = bell->rings;
    }
    for (struct sleeper *sleeper = bell->sleepers; sleeper; sleeper = sleeper->next) {
        if (sleeper->topics & topics)
            pthread_cond_signal(&sleeper->rung);
    }
    pthread_mutex_unlock(&bell->lock);
}

void db_signal(struct db *db, enum db_topic topic)
{
    if (db->depth > 0) {
        db->topics |= topic;
        return;
    }
    db_bell_ring(db->pool->bell, topic);
    /* If other nodes cannot be told, their timeouts make up for it. */
    struct error ignored;
    if (db->pool->driver->announce && db_pool_borrow(db, &ignored)) {
        db->pool->driver->announce(db->connection->handle, topic, &ignored);
        db_pool_return(db);
    }
}

void db_wake_all(const struct db *db)
{
    db_bell_ring(db->pool->bell, TOPIC_WAKE);
}

/* Only a process that watches has to hear the others. */
static void ensure_listener(struct db_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    if (pool->driver->start_listening && !pool->listener)
        pool->listener = pool->driver->start_listening(pool->location, pool->bell);
    pthread_mutex_unlock(&pool->lock);
}

struct db_watch db_watch(const struct db *db, unsigned topics)
{
    ensure_listener(db->pool);
    struct db_bell *bell = db->pool->bell;
    pthread_mutex_lock(&bell->lock);
    struct db_watch watch = { .bell = bell, .topics = topics | TOPIC_WAKE, .last_heard = bell->rings };
    pthread_mutex_unlock(&bell->lock);
    return watch;
}

static bool has_rung(const struct db_watch *watch, unsigned topics)
{
    for (unsigned i = 0; i < TOPIC_COUNT; i++) {
        if (topics >> i & 1 && watch->bell->last_ring_of[i] > watch->last_heard)
            return true;
    }
    return false;
}

/* With the bell's lock held. */
static bool sleep_until_rung(const struct db_watch *watch, unsigned topics, int64_t deadline)
{
    struct db_bell *bell = watch->bell;
    struct sleeper sleeper = { topics, PTHREAD_COND_INITIALIZER, bell->sleepers };
    bell->sleepers = &sleeper;
    while (!has_rung(watch, topics) && wait_until(&sleeper.rung, &bell->lock, deadline))
        continue;
    struct sleeper **place = &bell->sleepers;
    while (*place != &sleeper)
        place = &(*place)->next;
    *place = sleeper.next;
    pthread_cond_destroy(&sleeper.rung);
    return has_rung(watch, topics);
}

bool db_watch_wait(struct db_watch *watch, int64_t timeout)
{
    int64_t deadline = clock_steady() + timeout;
    int64_t quiet_end = watch->quiet_until < deadline ? watch->quiet_until : deadline;
    pthread_mutex_lock(&watch->bell->lock);
    bool is_heard = sleep_until_rung(watch, watch->topics & ~(unsigned)DB_TOPIC_BOOKS, quiet_end) ||
                    sleep_until_rung(watch, watch->topics, deadline);
    if (is_heard) {
        watch->last_heard = watch->bell->rings;
        watch->quiet_until = clock_steady() + QUIET_TIME;
    }
    pthread_mutex_unlock(&watch->bell->lock);
    return is_heard;
}
