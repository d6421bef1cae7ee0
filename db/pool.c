#include "db/pool.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/wait.h"
#include "db/bell.h"
#include "db/db.h"

static struct db *new_handle(struct db_pool *pool)
{
    struct db *db = memory_or_abort(calloc(1, sizeof *db));
    db->pool = pool;
    atomic_fetch_add(&pool->handle_count, 1);
    return db;
}

struct db *db_pool_open_with(const struct db_driver *driver, const char *location)
{
    struct db_pool *pool = memory_or_abort(malloc(sizeof *pool));
    *pool = (struct db_pool){
        .driver = driver,
        .location = memory_or_abort(strdup(location)),
        .bell = db_bell_open(),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .connection_freed = PTHREAD_COND_INITIALIZER,
        .writer_left = PTHREAD_COND_INITIALIZER,
    };
    return new_handle(pool);
}

struct db *db_share(const struct db *db)
{
    return new_handle(db->pool);
}

static void close_connection(const struct db_driver *driver, struct db_connection *connection)
{
    for (struct db_cursor *cursor = connection->cursors; cursor; cursor = cursor->next)
        driver->discard(cursor->statement);
    driver->disconnect(connection->handle);
    arena_release(&connection->mem);
    free(connection);
}

static void close_pool(struct db_pool *pool)
{
    if (pool->listener)
        pool->driver->stop_listening(pool->listener);
    while (pool->idle) {
        struct db_connection *connection = pool->idle;
        pool->idle = connection->next_idle;
        close_connection(pool->driver, connection);
    }
    db_bell_close(pool->bell);
    free(pool->location);
    free(pool);
}

void db_close(struct db *db)
{
    if (!db)
        return;
    assert(db->borrowers == 0);
    struct db_pool *pool = db->pool;
    free(db);
    if (atomic_fetch_sub(&pool->handle_count, 1) == 1)
        close_pool(pool);
}

static bool too_busy(struct error *err)
{
    return error_set(err, ERROR_BUSY, "the store is busy");
}

/* Takes an idle connection or, leaving *taken NULL, the right to open one. The last one used is taken first,
 * because its cache is warm. */
static bool take_place(struct db_pool *pool, struct db_connection **taken)
{
    int64_t deadline = clock_steady() + DB_PATIENCE;
    bool has_place = true;
    pthread_mutex_lock(&pool->lock);
    while (has_place && !pool->idle && pool->connection_count == pool->driver->most_connections)
        has_place = wait_until(&pool->connection_freed, &pool->lock, deadline);
    *taken = has_place ? pool->idle : NULL;
    if (*taken)
        pool->idle = (*taken)->next_idle;
    else if (has_place)
        pool->connection_count++;
    pthread_mutex_unlock(&pool->lock);
    return has_place;
}

/* With `connection` NULL, the place is free for a new one. */
static void give_place(struct db_pool *pool, struct db_connection *connection)
{
    pthread_mutex_lock(&pool->lock);
    if (connection) {
        connection->next_idle = pool->idle;
        pool->idle = connection;
    } else {
        pool->connection_count--;
    }
    pthread_mutex_unlock(&pool->lock);
    /* Afterwards, so that nobody wakes only to wait for the lock. */
    pthread_cond_signal(&pool->connection_freed);
}

static bool take_connection(struct db_pool *pool, struct db_connection **connection, struct error *err)
{
    if (!take_place(pool, connection))
        return too_busy(err);
    if (*connection && (!pool->driver->is_alive || pool->driver->is_alive((*connection)->handle)))
        return true;
    if (*connection)
        close_connection(pool->driver, *connection);
    void *handle = NULL;
    if (!pool->driver->connect(pool->location, &handle, err)) {
        give_place(pool, NULL);
        return false;
    }
    *connection = memory_or_abort(calloc(1, sizeof **connection));
    (*connection)->handle = handle;
    return true;
}

bool db_pool_borrow(struct db *db, struct error *err)
{
    if (db->borrowers == 0 && !take_connection(db->pool, &db->connection, err))
        return false;
    db->borrowers++;
    return true;
}

void db_pool_return(struct db *db)
{
    if (--db->borrowers > 0)
        return;
    /* If even the rollback failed, closing the connection is what frees its locks. */
    bool is_stuck = db->pool->driver->transaction_state(db->connection->handle) != DB_OUTSIDE;
    if (is_stuck)
        close_connection(db->pool->driver, db->connection);
    give_place(db->pool, is_stuck ? NULL : db->connection);
    db->connection = NULL;
}

bool db_pool_start_writing(struct db *db, struct error *err)
{
    struct db_pool *pool = db->pool;
    int64_t deadline = clock_steady() + DB_PATIENCE;
    pthread_mutex_lock(&pool->lock);
    while (pool->has_writer && wait_until(&pool->writer_left, &pool->lock, deadline))
        continue;
    db->is_writer = !pool->has_writer;
    pool->has_writer = true;
    pthread_mutex_unlock(&pool->lock);
    return db->is_writer || too_busy(err);
}

void db_pool_stop_writing(struct db *db)
{
    if (!db->is_writer)
        return;
    db->is_writer = false;
    pthread_mutex_lock(&db->pool->lock);
    db->pool->has_writer = false;
    pthread_mutex_unlock(&db->pool->lock);
    pthread_cond_signal(&db->pool->writer_left);
}

bool db_pool_prepare(struct db *db, struct db_sql sql, struct db_cursor **cursor, struct error *err)
{
    struct db_connection *connection = db->connection;
    struct db_cursor *first = map_get(&connection->cursor_by_sql, (const char *)sql.text.data);
    for (*cursor = first; *cursor; *cursor = (*cursor)->twin) {
        if (!(*cursor)->is_running)
            return true;
    }
    void *statement = NULL;
    if (!db->pool->driver->prepare(connection->handle, sql, &statement, err))
        return false;
    *cursor = ARENA_NEW(&connection->mem, struct db_cursor, 1);
    **cursor = (struct db_cursor){ .statement = statement, .twin = first, .next = connection->cursors };
    connection->cursors = *cursor;
    map_put(&connection->mem, &connection->cursor_by_sql, arena_text(&connection->mem, sql.text), *cursor);
    return true;
}

bool db_pool_run_script(struct db *db, const char *script, struct error *err)
{
    return db->pool->driver->run_script(db->connection->handle, script, err);
}

bool db_pool_check_transaction(struct db *db, struct error *err)
{
    return db->depth == 0 || db->pool->driver->transaction_state(db->connection->handle) == DB_INSIDE ||
           error_set(err, ERROR_BUSY, "the store broke off the transaction");
}
