/* Transactions. The outermost is the engine's own, and each one inside it a savepoint. */
#include <assert.h>

#include "db/bell.h"
#include "db/db.h"
#include "db/pool.h"

/* Prepared, unlike a script; db_run would start a transaction of its own. */
static bool control(struct db *db, const char *statement, struct error *err)
{
    struct db_rows rows = db_query(db, SQL(statement));
    db_next(NULL, &rows, (struct db_targets){ 0 });
    return db_finish(&rows, err);
}

static bool begin_outermost(struct db *db, struct error *err)
{
    const struct db_driver *driver = db->pool->driver;
    if (!db_pool_borrow(db, err))
        return false;
    if (!(db->is_writer ? db_pool_run_script(db, driver->begin_write, err)
                        : control(db, driver->begin_read, err))) {
        db_pool_return(db);
        return false;
    }
    db->depth = 1;
    return true;
}

static bool begin_inner(struct db *db, struct error *err)
{
    if (!control(db, "SAVEPOINT nested", err))
        return false;
    db->depth++;
    return true;
}

bool db_begin(struct db *db, struct error *err)
{
    if (db->is_writer)
        return begin_inner(db, err);
    /* What a reader has seen may be stale by the time that it could write. */
    assert(db->borrowers == 0);
    if (db_pool_start_writing(db, err) && begin_outermost(db, err))
        return true;
    db_pool_stop_writing(db);
    return false;
}

bool db_begin_read(struct db *db, struct error *err)
{
    return db->depth > 0 ? begin_inner(db, err) : begin_outermost(db, err);
}

void db_scrub(struct db *db)
{
    db->wants_scrub = true;
}

static bool commit(struct db *db, struct error *err)
{
    const struct db_driver *driver = db->pool->driver;
    if (db->topics && driver->announce && !driver->announce(db->connection->handle, db->topics, err))
        return false;
    return control(db, "COMMIT", err);
}

static bool end_outermost(struct db *db, bool ok, struct error *err)
{
    struct error ignored;
    ok = ok && commit(db, err);
    if (!ok)
        db_pool_run_script(db, "ROLLBACK", &ignored);
    else if (db->wants_scrub && db->pool->driver->scrub)
        db_pool_run_script(db, db->pool->driver->scrub, &ignored);
    db->wants_scrub = false;
    db_pool_return(db);
    db_pool_stop_writing(db);
    if (ok && db->topics)
        db_bell_ring(db->pool->bell, db->topics);
    db->topics = 0;
    return ok;
}

static bool end_inner(struct db *db, bool ok, struct error *err)
{
    struct error ignored;
    ok = ok && control(db, "RELEASE nested", err);
    /* If this part cannot be undone alone, the rest must not commit with it. */
    if (!ok && !db_pool_run_script(db, "ROLLBACK TO nested; RELEASE nested", &ignored))
        db_pool_run_script(db, "ROLLBACK", &ignored);
    return ok;
}

bool db_end(struct db *db, bool ok, struct error *err)
{
    assert(db->depth > 0);
    ok = ok && db_pool_check_transaction(db, err);
    return --db->depth > 0 ? end_inner(db, ok, err) : end_outermost(db, ok, err);
}
