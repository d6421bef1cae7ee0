/* Running statements and reading their rows. */
#include "db/db.h"
#include "db/pool.h"

static bool start(struct db *db, struct db_sql sql, struct db_cursor **cursor, struct error *err)
{
    return db_pool_check_transaction(db, err) && db_pool_prepare(db, sql, cursor, err) &&
           db->pool->driver->start((*cursor)->statement, sql, err);
}

struct db_rows db_query(struct db *db, struct db_sql sql)
{
    struct db_rows rows = { .db = db };
    struct db_cursor *cursor = NULL;
    if (!db_pool_borrow(db, &rows.failure))
        return rows;
    if (!start(db, sql, &cursor, &rows.failure)) {
        db_pool_return(db);
        return rows;
    }
    cursor->is_running = true;
    cursor->is_done = false;
    rows.cursor = cursor;
    rows.failure.kind = ERROR_NONE; /* connecting may have needed several tries */
    return rows;
}

bool db_next(struct arena *mem, struct db_rows *rows, struct db_targets into)
{
    const struct db_driver *driver = rows->db->pool->driver;
    struct db_cursor *cursor = rows->cursor;
    if (!cursor || cursor->is_done)
        return false;
    bool has_row = false;
    cursor->is_done = !driver->step(cursor->statement, &has_row, &rows->failure) || !has_row;
    for (size_t i = 0; !cursor->is_done && i < into.count; i++) {
        struct db_value value = driver->column(cursor->statement, i);
        if (mem && value.bytes.data)
            value.bytes = arena_copy(mem, value.bytes);
        into.items[i].store(into.items[i].place, &value);
    }
    return !cursor->is_done;
}

bool db_finish(struct db_rows *rows, struct error *err)
{
    if (rows->cursor) {
        rows->db->pool->driver->reset(rows->cursor->statement);
        rows->cursor->is_running = false;
        rows->cursor = NULL;
        db_pool_return(rows->db);
    }
    if (rows->failure.kind == ERROR_NONE)
        return true;
    *err = rows->failure;
    return false;
}

struct outcome {
    bool has_row;
    size_t changed;
};

static bool is_select(struct db_sql sql)
{
    return bytes_start_with(sql.text, bytes_of("SELECT"));
}

static bool run_to_end(struct arena *mem, struct db *db, struct db_sql sql, struct db_targets into,
                       struct outcome *outcome, struct error *err)
{
    struct db_rows rows = db_query(db, sql);
    outcome->has_row = db_next(mem, &rows, into);
    if (rows.cursor && !is_select(sql)) {
        while (db_next(NULL, &rows, (struct db_targets){ 0 }))
            continue;
        outcome->changed = db->pool->driver->count_changes(rows.cursor->statement);
    }
    return db_finish(&rows, err);
}

/* A lone write takes its turn as the one writer, like any other. */
static bool run(struct arena *mem, struct db *db, struct db_sql sql, struct db_targets into,
                struct outcome *outcome, struct error *err)
{
    if (db->is_writer || is_select(sql))
        return run_to_end(mem, db, sql, into, outcome, err);
    return db_begin(db, err) && db_end(db, run_to_end(mem, db, sql, into, outcome, err), err);
}

bool db_change(struct db *db, struct db_sql sql, size_t *changed, struct error *err)
{
    struct outcome outcome = { 0 };
    bool ok = run(NULL, db, sql, (struct db_targets){ 0 }, &outcome, err);
    *changed = outcome.changed;
    return ok;
}

bool db_run(struct db *db, struct db_sql sql, struct error *err)
{
    size_t changed = 0;
    return db_change(db, sql, &changed, err);
}

bool db_get(struct arena *mem, struct db *db, struct db_sql sql, struct db_targets into, bool *found,
            struct error *err)
{
    struct outcome outcome = { 0 };
    if (!run(mem, db, sql, into, &outcome, err))
        return false;
    if (found)
        *found = outcome.has_row;
    return found || outcome.has_row || error_set(err, ERROR_NOT_FOUND, "not found");
}
