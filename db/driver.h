/* What an engine must provide. Only db/ includes this. A connection is used by one thread at a time. */
#pragma once

#include "base/clock.h"
#include "base/error.h"
#include "db/value.h"

/* How long a statement waits for another writer, or for a free connection, before ERROR_BUSY. */
enum {
    DB_PATIENCE = 10 * CLOCK_SECOND
};

struct db_bell;

enum db_transaction_state {
    DB_OUTSIDE,
    DB_INSIDE,
    DB_BROKEN, /* an error has left it good only for rolling back */
};

struct db_driver {
    /* Where the dialects differ. */
    const char *begin_write; /* a script that makes this connection the one writer */
    const char *begin_read;
    const char *list_tables;
    const char *drop_options;              /* of DROP TABLE */
    const char *get_last_id, *set_last_id; /* the highest ever given in table $1; to be set while it is new */
    const char *scrub;                     /* see db_scrub; or NULL */
    const char *check_structure;           /* gives a sentence for each fault; or NULL */

    size_t most_connections;
    bool (*connect)(const char *location, void **connection, struct error *err);
    void (*disconnect)(void *connection);
    bool (*is_alive)(void *connection); /* NULL where a connection cannot be lost */
    enum db_transaction_state (*transaction_state)(void *connection);

    /* Statements without parameters or results, in the dialect of the schema files. */
    bool (*run_script)(void *connection, const char *script, struct error *err);

    /* A statement lasts as long as its connection, and runs again after `reset`. */
    bool (*prepare)(void *connection, struct db_sql sql, void **statement, struct error *err);
    void (*discard)(void *statement);
    bool (*start)(void *statement, struct db_sql sql, struct error *err);
    bool (*step)(void *statement, bool *has_row, struct error *err);
    struct db_value (*column)(void *statement, size_t index);
    size_t (*count_changes)(void *statement);
    void (*reset)(void *statement);

    /* Signals between processes; NULL where the engine has none. `announce` is part of the transaction. */
    bool (*announce)(void *connection, unsigned topics, struct error *err);
    void *(*start_listening)(const char *location, struct db_bell *bell);
    void (*stop_listening)(void *listener);
};

extern const struct db_driver db_sqlite_driver, db_postgres_driver;

/* SQLite for a backup: one file that must exist, and that reading leaves as it is. */
extern const struct db_driver db_archive_driver;

/* Makes an empty file that is private to the user. False, with errno set, also if there is one already. */
bool db_sqlite_create(const char *path);
