/* The store: SQLite or PostgreSQL behind one narrow interface. SQL is written once, for both:
 *
 *   - parameters are $1, $2...; times, flags and counters are integers, so write `is_group = 1`
 *   - RETURNING, ON CONFLICT, COALESCE and CASE work; two-argument MAX, INSERT OR and rowid do not
 *   - a subquery in FROM has an alias, and a column that is not grouped is aggregated
 *
 * A `struct db` is used by one thread at a time. It borrows a pooled connection for each statement or
 * transaction, so it costs nothing to keep while waiting, and outlives a restart of the database.
 * A store that is busy or away gives ERROR_BUSY, a full disk ERROR_FULL, a broken constraint ERROR_CONFLICT.
 */
#pragma once

#include "base/error.h"
#include "db/value.h"

struct db;

/* `location` is a file's path or a postgresql:// URL. Makes the store, or brings its schema up to date after
 * saving a backup in `folder`. */
bool db_open(const char *location, const char *folder, struct db **db, struct error *err);

/* Leaves the schema alone, whatever its version. */
bool db_open_as_it_is(const char *location, struct db **db, struct error *err);

bool db_is_url(const char *location);

/* Another handle on the same store, for another thread. Any thread may ask. */
struct db *db_share(const struct db *db);

/* The store closes with its last handle. NULL is allowed. */
void db_close(struct db *db);

/* Transactions. On either engine there is one writer at a time, so what a transaction has read stays true
 * until it ends, and ids rise in commit order. Never wait for a card or the network inside one.
 *
 *     return db_begin(db, err) && db_end(db, work(db, err), err);
 *
 * They nest: a failed inner one is undone alone, and the outermost commits. Once a statement has failed, end
 * the transaction that it was in. */
bool db_begin(struct db *db, struct error *err);

/* A steady view for several queries, which holds up nobody. */
bool db_begin_read(struct db *db, struct error *err);

/* Commits if `ok`. Otherwise rolls back, leaves `err` alone and gives false. */
bool db_end(struct db *db, bool ok, struct error *err);

/* Once this transaction has committed, clears what it deleted out of the engine's log too, where that can be
 * done. */
void db_scrub(struct db *db);

/* db_run(db, SQL("DELETE FROM users WHERE id = $1", id), err). Outside a transaction it is one of its own. */
bool db_run(struct db *db, struct db_sql sql, struct error *err);

/* The same, and counts the rows that it changed. */
bool db_change(struct db *db, struct db_sql sql, size_t *changed, struct error *err);

/* db_get(mem, db, SQL("SELECT name FROM users WHERE id = $1", id), INTO(&name), &found, err) reads the first
 * row, also of a RETURNING clause. With `found` NULL, a missing row is ERROR_NOT_FOUND. `mem` may be NULL if
 * only numbers are read. */
bool db_get(struct arena *mem, struct db *db, struct db_sql sql, struct db_targets into, bool *found,
            struct error *err);

/* The rows of a SELECT. A failure ends them early, and db_finish reports it.
 *
 *     struct db_rows rows = db_query(db, SQL("SELECT id, name FROM users"));
 *     while (db_next(mem, &rows, INTO(&user.id, &user.name)))
 *         *LIST_PUSH(mem, users) = user;
 *     return db_finish(&rows, err);
 *
 * With `mem` NULL nothing is copied, and text is good until the next row. Other queries may run in between;
 * writes only inside a transaction. Text and bytes that are bound must last until db_finish. */
struct db_rows {
    struct db *db;
    struct db_cursor *cursor;
    struct error failure;
};

struct db_rows db_query(struct db *db, struct db_sql sql);
bool db_next(struct arena *mem, struct db_rows *rows, struct db_targets into);
bool db_finish(struct db_rows *rows, struct error *err);
