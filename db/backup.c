/* Tables are copied row by row through the drivers. Their order and columns are asked of the backup, which is
 * always SQLite, and only for a table that our own schema files have just made on the other side. */
#include "db/backup.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/log.h"
#include "base/random.h"
#include "db/pool.h"
#include "db/schema.h"

struct copy {
    struct arena *mem;
    struct db *from, *to;
    struct db *archive; /* one of those two */
    size_t rows;
};

struct column {
    const char *name;
    enum db_type type;
};

struct columns LIST_OF(struct column);

static bool list_columns(const struct copy *copy, const char *table, struct columns *columns,
                         struct error *err)
{
    const char *name = NULL;
    int type = 0;
    struct db_rows rows = db_query(copy->archive, SQL("SELECT replace(name, '\"', '\"\"'), CASE type WHEN "
                                                      "'TEXT' THEN $2 WHEN 'BLOB' THEN $3 ELSE $4 END "
                                                      "FROM pragma_table_info($1)",
                                                      table, DB_TEXT, DB_BLOB, DB_INTEGER));
    while (db_next(copy->mem, &rows, INTO(&name, &type)))
        *LIST_PUSH(copy->mem, columns) = (struct column){ name, (enum db_type)type };
    return db_finish(&rows, err);
}

static bool copy_rows(struct copy *copy, const char *table, const struct columns *columns, struct error *err)
{
    struct buffer names = { .mem = copy->mem };
    struct buffer places = { .mem = copy->mem };
    struct db_value *values = ARENA_NEW(copy->mem, struct db_value, columns->count);
    struct db_target *targets = ARENA_NEW(copy->mem, struct db_target, columns->count);
    for (size_t i = 0; i < columns->count; i++) {
        buffer_printf(&names, "%s\"%s\"", i ? ", " : "", columns->items[i].name);
        buffer_printf(&places, "%s$%zu", i ? ", " : "", i + 1);
        targets[i] = (struct db_target){ db_store_value, &values[i] };
    }
    const char *select = arena_printf(copy->mem, "SELECT %s FROM \"%s\"", buffer_text(&names), table);
    const char *insert = arena_printf(copy->mem, "INSERT INTO \"%s\" (%s) VALUES (%s)", table,
                                      buffer_text(&names), buffer_text(&places));

    bool ok = true;
    struct db_rows rows = db_query(copy->from, (struct db_sql){ bytes_of(select), .is_long = true });
    for (; ok && db_next(NULL, &rows, (struct db_targets){ targets, columns->count }); copy->rows++) {
        for (size_t i = 0; i < columns->count; i++)
            values[i].type = values[i].is_null ? columns->items[i].type : values[i].type;
        ok = db_run(copy->to, (struct db_sql){ bytes_of(insert), values, columns->count }, err);
    }
    return db_finish(&rows, err) && ok;
}

/* The highest id ever given may belong to a row that has gone, and is still not to be given again. */
static bool copy_last_id(const struct copy *copy, const char *table, struct error *err)
{
    int64_t last = 0;
    bool found = false;
    return db_get(NULL, copy->from, SQL(copy->from->pool->driver->get_last_id, table), INTO(&last), &found,
                  err) &&
           (last == 0 || db_run(copy->to, SQL(copy->to->pool->driver->set_last_id, table, last), err));
}

static bool copy_table(struct copy *copy, const char *table, struct error *err)
{
    struct columns columns = { 0 };
    return (list_columns(copy, table, &columns, err) && copy_last_id(copy, table, err) &&
            copy_rows(copy, table, &columns, err)) ||
           error_prefix(err, "copying %s", table);
}

static bool copy_store(struct copy *copy, struct error *err)
{
    int64_t version = 0;
    struct strings in_order = { 0 };
    struct strings made = { 0 };
    if (!db_schema_version(copy->from, &version, err))
        return false;
    if (version == 0)
        return error_set(err, ERROR_NOT_FOUND, "it holds no simbook store");
    if (!db_schema_migrate(copy->to, version, err) || !db_schema_tables(copy->mem, copy->to, &made, err) ||
        !db_schema_tables(copy->mem, copy->archive, &in_order, err))
        return false;
    if (in_order.count != made.count)
        return error_set(err, ERROR_MALFORMED, "it does not have the tables of its schema version");
    for (size_t i = 0; i < in_order.count; i++) {
        const char *table = in_order.items[i];
        if (!strings_contain(&made, table))
            return error_set(err, ERROR_MALFORMED, "it has a table that is not simbook's");
        if (strcmp(table, "schema_version") != 0 && !copy_table(copy, table, err))
            return false;
    }
    return true;
}

static bool copy_in_one_view(struct copy *copy, struct error *err)
{
    return db_begin_read(copy->from, err) &&
           db_end(copy->from, db_begin(copy->to, err) && db_end(copy->to, copy_store(copy, err), err), err);
}

static bool cannot(const char *verb, const char *path, struct error *err)
{
    return error_set(err, errno == ENOSPC ? ERROR_FULL : ERROR_IO, "cannot %s %s: %s", verb, path,
                     strerror(errno));
}

/* SQLite has flushed the content; the new name is durable once its folder is. */
static bool publish(struct arena *mem, const char *draft, const char *path, struct error *err)
{
    if (rename(draft, path) != 0)
        return cannot("write", path, err);
    int folder = open(dirname(arena_strdup(mem, path)), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = (folder >= 0 && fsync(folder) == 0) || cannot("flush", path, err);
    if (folder >= 0)
        close(folder);
    return ok;
}

static bool back_up_through(struct copy *copy, const char *draft, const char *path, struct error *err)
{
    if (!db_sqlite_create(draft))
        return cannot("write", path, err);
    copy->to = copy->archive = db_pool_open_with(&db_archive_driver, draft);
    bool ok = copy_in_one_view(copy, err);
    db_close(copy->archive);
    ok = ok && publish(copy->mem, draft, path, err);
    if (!ok)
        unlink(draft);
    return ok;
}

bool db_backup(struct db *db, const char *path, size_t *rows, struct error *err)
{
    if (access(path, F_OK) == 0)
        return error_set(err, ERROR_CONFLICT, "%s exists already", path);
    struct arena mem = { 0 };
    struct copy copy = { .mem = &mem, .from = db };
    bool ok =
        back_up_through(&copy, arena_printf(&mem, "%s.%s.partial", path, random_hex(&mem, 4)), path, err);
    *rows = copy.rows;
    arena_release(&mem);
    return ok;
}

bool db_backup_into(struct db *db, const char *folder, const char *occasion, struct error *err)
{
    struct arena mem = { 0 };
    size_t rows = 0;
    const char *path = arena_printf(&mem, "%s/before-%s-%" PRId64 ".backup", folder, occasion, clock_now());
    bool ok = file_make_folder(folder, err) && db_backup(db, path, &rows, err);
    if (ok)
        log_info("saved the store as it was in %s", path);
    arena_release(&mem);
    return ok || error_prefix(err, "cannot save the store before the %s", occasion);
}

static bool drop_tables(struct arena *mem, struct db *db, struct error *err)
{
    const struct db_driver *driver = db->pool->driver;
    struct strings tables = { 0 };
    bool ok = db_schema_tables(mem, db, &tables, err);
    for (size_t i = tables.count; ok && i-- > 0;)
        ok = db_pool_run_script(
            db, arena_printf(mem, "DROP TABLE \"%s\" %s", tables.items[i], driver->drop_options), err);
    return ok;
}

bool db_restore(struct db *db, const char *path, size_t *rows, struct error *err)
{
    if (access(path, R_OK) != 0)
        return cannot("read", path, err);
    struct arena mem = { 0 };
    struct copy copy = { .mem = &mem, .to = db };
    copy.from = copy.archive = db_pool_open_with(&db_archive_driver, path);
    bool ok = drop_tables(&mem, db, err) && copy_in_one_view(&copy, err) &&
              db_schema_migrate(db, db_schema_latest(), err);
    *rows = copy.rows;
    db_close(copy.archive);
    arena_release(&mem);
    return ok || error_prefix(err, "cannot restore %s", path);
}
