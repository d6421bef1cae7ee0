#include "db/signal.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/wait.h"
#include "db/bell.h"
#include "db/pool.h"

enum {
    TOPIC_COUNT = 3
};

struct db_bell {
    pthread_mutex_t lock;
    pthread_cond_t rung;
    uint64_t rings[TOPIC_COUNT];
};

struct db_bell *db_bell_open(void)
{
    struct db_bell *bell = memory_or_abort(malloc(sizeof *bell));
    *bell = (struct db_bell){ .lock = PTHREAD_MUTEX_INITIALIZER, .rung = PTHREAD_COND_INITIALIZER };
    return bell;
}

void db_bell_close(struct db_bell *bell)
{
    free(bell);
}

void db_bell_ring(struct db_bell *bell, unsigned topics)
{
    pthread_mutex_lock(&bell->lock);
    for (unsigned i = 0; i < TOPIC_COUNT; i++)
        bell->rings[i] += topics >> i & 1;
    pthread_cond_broadcast(&bell->rung);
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
    db_bell_ring(db->pool->bell, DB_ALL_TOPICS);
}

static uint64_t count_rings(const struct db_watch *watch)
{
    uint64_t rings = 0;
    for (unsigned i = 0; i < TOPIC_COUNT; i++)
        rings += watch->topics >> i & 1 ? watch->bell->rings[i] : 0;
    return rings;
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
    struct db_watch watch = { .bell = db->pool->bell, .topics = topics };
    db_watch_wait(&watch, 0);
    return watch;
}

bool db_watch_wait(struct db_watch *watch, int64_t timeout)
{
    struct db_bell *bell = watch->bell;
    int64_t deadline = clock_steady() + timeout;
    uint64_t seen_before = watch->rings_seen;
    pthread_mutex_lock(&bell->lock);
    while (count_rings(watch) == seen_before && wait_until(&bell->rung, &bell->lock, deadline))
        continue;
    watch->rings_seen = count_rings(watch);
    pthread_mutex_unlock(&bell->lock);
    return watch->rings_seen != seen_before;
}
