/* The connections of one store, and the statements prepared on each. Only db/ includes this. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "base/map.h"
#include "db/driver.h"

/* A prepared statement. One that is wanted again while its rows are being read gets a twin. */
struct db_cursor {
    void *statement;
    bool is_running, is_done;
    struct db_cursor *twin;
    struct db_cursor *next; /* of the same connection */
};

struct db_connection {
    void *handle;
    struct arena mem;
    struct map cursor_by_sql;
    struct db_cursor *cursors;
    struct db_connection *next_idle;
};

struct db_pool {
    const struct db_driver *driver;
    char *location;
    struct db_bell *bell;
    atomic_size_t handle_count;

    pthread_mutex_t lock; /* guards what follows */
    pthread_cond_t connection_freed, writer_left;
    struct db_connection *idle;
    size_t connection_count;
    bool has_writer;
    void *listener;
};

/* The handle of db/db.h. */
struct db {
    struct db_pool *pool;
    struct db_connection *connection; /* while `borrowers` is above 0 */
    unsigned borrowers;               /* the transaction, and each open query */
    unsigned depth;                   /* of transactions */
    bool is_writer, wants_scrub;
    unsigned topics; /* to ring at commit */
};

/* The first handle on a store. It connects when first used. */
struct db *db_pool_open_with(const struct db_driver *driver, const char *location);

/* Makes db->connection usable until the matching db_pool_return. */
bool db_pool_borrow(struct db *db, struct error *err);
void db_pool_return(struct db *db);

/* The writers of one process queue here, without a connection, rather than poll the engine's lock. */
bool db_pool_start_writing(struct db *db, struct error *err);
void db_pool_stop_writing(struct db *db);

/* An idle statement for `sql` on the borrowed connection. */
bool db_pool_prepare(struct db *db, struct db_sql sql, struct db_cursor **cursor, struct error *err);

/* On the borrowed connection. */
bool db_pool_run_script(struct db *db, const char *script, struct error *err);

/* Fails if an error has ended or broken the transaction, so that what follows cannot run outside it. */
bool db_pool_check_transaction(struct db *db, struct error *err);
