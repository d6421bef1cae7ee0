#include "db/schema.h"

#include <inttypes.h>
#include <stdlib.h>

#include "db/embedded.h"
#include "db/pool.h"

extern const struct embedded_file schema_files[];

static int64_t number_of(const struct embedded_file *file)
{
    enum {
        DECIMAL = 10
    };
    return strtol(file->name, NULL, DECIMAL);
}

int64_t db_schema_latest(void)
{
    const struct embedded_file *last = schema_files;
    while (last[1].name)
        last++;
    return number_of(last);
}

bool db_schema_tables(struct arena *mem, struct db *db, struct strings *tables, struct error *err)
{
    const char *name = NULL;
    struct db_rows rows = db_query(db, SQL(db->pool->driver->list_tables));
    while (db_next(mem, &rows, INTO(&name)))
        strings_add(mem, tables, name);
    return db_finish(&rows, err);
}

bool db_schema_version(struct db *db, int64_t *version, struct error *err)
{
    struct arena mem = { 0 };
    struct strings tables = { 0 };
    *version = 0;
    bool ok = db_schema_tables(&mem, db, &tables, err);
    if (ok && strings_contain(&tables, "schema_version"))
        ok = db_get(NULL, db, SQL("SELECT version FROM schema_version"), INTO(version), NULL, err);
    else if (ok && tables.count > 0)
        ok = error_set(err, ERROR_CONFLICT, "the database holds tables that are not simbook's");
    arena_release(&mem);
    if (ok && *version > db_schema_latest())
        return error_set(err, ERROR_UNSUPPORTED,
                         "the store has schema version %" PRId64
                         ", and this simbook knows only up to %" PRId64
                         ": run a newer simbook, or restore an older backup",
                         *version, db_schema_latest());
    return ok;
}

static bool apply_files(struct db *db, int64_t target, struct error *err)
{
    int64_t version = 0;
    if (!db_schema_version(db, &version, err))
        return false;
    if (version >= target)
        return true;
    if (version == 0 && !db_pool_run_script(db,
                                            "CREATE TABLE schema_version (version INTEGER NOT NULL);"
                                            "INSERT INTO schema_version VALUES (0)",
                                            err))
        return false;
    for (const struct embedded_file *file = schema_files; file->name && number_of(file) <= target; file++) {
        if (number_of(file) > version && !db_pool_run_script(db, (const char *)file->content.data, err))
            return error_prefix(err, "applying %s", file->name);
    }
    return db_run(db, SQL("UPDATE schema_version SET version = $1", target), err);
}

bool db_schema_migrate(struct db *db, int64_t target, struct error *err)
{
    return db_begin(db, err) && db_end(db, apply_files(db, target, err), err);
}

bool db_schema_check(struct db *db, struct error *err)
{
    int64_t version = 0;
    return db_get(NULL, db, SQL("SELECT version FROM schema_version"), INTO(&version), NULL, err) &&
           (version == db_schema_latest() ||
            error_set(err, ERROR_UNSUPPORTED,
                      "the store has schema version %" PRId64 ", and this simbook needs %" PRId64, version,
                      db_schema_latest()));
}
