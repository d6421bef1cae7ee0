/* The SQLite driver: write-ahead log, and a flush to disk before every commit returns. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "db/driver.h"

/* The system caches the file, so a small cache for each connection costs little time and bounds our memory.
 */
static const char store_settings[] = "PRAGMA journal_mode = WAL;"
                                     "PRAGMA synchronous = FULL;"
                                     "PRAGMA foreign_keys = ON;"
                                     "PRAGMA secure_delete = ON;"
                                     "PRAGMA trusted_schema = OFF;"
                                     "PRAGMA temp_store = MEMORY;"
                                     "PRAGMA cache_size = -2000;"
                                     "PRAGMA journal_size_limit = 16777216;";

static const char archive_settings[] = "PRAGMA synchronous = FULL; PRAGMA trusted_schema = OFF";

/* SQLite calls only ENOSPC on a write "full", and sqlite3_system_errno misses a failed commit. So the file is
 * asked: the log or the database, by `file_pointer`. */
static bool lacks_space(sqlite3 *sqlite, int file_pointer)
{
    sqlite3_file *file = NULL;
    int cause = 0;
    if (sqlite3_file_control(sqlite, "main", file_pointer, &file) == SQLITE_OK && file && file->pMethods)
        file->pMethods->xFileControl(file, SQLITE_FCNTL_LAST_ERRNO, &cause);
    return cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
}

static enum error_kind kind_of(sqlite3 *sqlite)
{
    switch (sqlite3_errcode(sqlite)) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return ERROR_BUSY;
    case SQLITE_FULL:
        return ERROR_FULL;
    case SQLITE_IOERR:
        return lacks_space(sqlite, SQLITE_FCNTL_JOURNAL_POINTER) ||
                       lacks_space(sqlite, SQLITE_FCNTL_FILE_POINTER)
                   ? ERROR_FULL
                   : ERROR_IO;
    case SQLITE_CONSTRAINT:
        return ERROR_CONFLICT;
    case SQLITE_TOOBIG:
        return ERROR_TOO_LARGE;
    default:
        return ERROR_IO;
    }
}

static bool failure(sqlite3 *sqlite, struct error *err)
{
    enum error_kind kind = kind_of(sqlite);
    if (kind == ERROR_BUSY)
        return error_set(err, kind, "the store is busy: another program is writing to it");
    if (kind == ERROR_FULL)
        return error_set(err, kind, "there is no space left for the store");
    if (sqlite3_errcode(sqlite) == SQLITE_NOTADB)
        return error_set(err, kind, "it is neither a store nor a backup of simbook");
    return error_set(err, kind, "store: %s", sqlite3_errmsg(sqlite));
}

static bool sqlite_run_script(void *connection, const char *script, struct error *err)
{
    return sqlite3_exec(connection, script, NULL, NULL, NULL) == SQLITE_OK || failure(connection, err);
}

static void configure_library(void)
{
    /* Its statistics take one lock for each allocation of every thread. */
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    /* Each temporary table, which RETURNING and IN need too, would otherwise start with 20 pages. */
    sqlite3_config(SQLITE_CONFIG_PAGECACHE, NULL, 0, 0);
}

/* SQLite gives its other files the mode of this one. Only a new file is opened here, because closing one
 * that is in use would drop the whole process's locks on it. */
bool db_sqlite_create(const char *path)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return fd >= 0 && close(fd) == 0;
}

/* Switching a new file to WAL does not wait for its lock as other statements do. */
static bool apply_settings(sqlite3 *sqlite, const char *settings, struct error *err)
{
    enum {
        PAUSE = 10 /* ms */
    };
    sqlite3_busy_timeout(sqlite, DB_PATIENCE);
    int64_t deadline = clock_steady() + DB_PATIENCE;
    while (!sqlite_run_script(sqlite, settings, err)) {
        if (err->kind != ERROR_BUSY || clock_steady() > deadline)
            return false;
        clock_sleep(PAUSE);
    }
    return true;
}

static bool open_file(const char *location, const char *settings, void **connection, struct error *err)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, configure_library);

    sqlite3 *sqlite = NULL;
    int result = sqlite3_open_v2(location, &sqlite, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    if (result == SQLITE_OK ? apply_settings(sqlite, settings, err) : failure(sqlite, err)) {
        *connection = sqlite;
        return true;
    }
    sqlite3_close(sqlite);
    return false;
}

static bool connect_to_store(const char *location, void **connection, struct error *err)
{
    db_sqlite_create(location);
    return open_file(location, store_settings, connection, err) || error_prefix(err, "%s", location);
}

static bool connect_to_archive(const char *location, void **connection, struct error *err)
{
    return open_file(location, archive_settings, connection, err);
}

static void sqlite_disconnect(void *connection)
{
    sqlite3_close(connection);
}

static enum db_transaction_state sqlite_transaction_state(void *connection)
{
    return sqlite3_get_autocommit(connection) ? DB_OUTSIDE : DB_INSIDE;
}

static bool sqlite_prepare(void *connection, struct db_sql sql, void **statement, struct error *err)
{
    /* To SQLite $2 is a name, numbered by first appearance; ?2 is the second parameter. */
    struct arena mem = { 0 };
    char *text = arena_text(&mem, sql.text);
    for (char *dollar = strchr(text, '$'); dollar; dollar = strchr(dollar, '$'))
        *dollar = '?';
    sqlite3_stmt *prepared = NULL;
    int result = sqlite3_prepare_v3(connection, text, -1, SQLITE_PREPARE_PERSISTENT, &prepared, NULL);
    arena_release(&mem);
    *statement = prepared;
    return result == SQLITE_OK || failure(connection, err);
}

static void sqlite_discard(void *statement)
{
    sqlite3_finalize(statement);
}

static int bind_value(sqlite3_stmt *statement, int index, const struct db_value *value)
{
    if (value->is_null)
        return sqlite3_bind_null(statement, index);
    if (value->type == DB_INTEGER)
        return sqlite3_bind_int64(statement, index, value->integer);
    /* A null pointer would bind NULL, not an empty value. */
    const char *data = value->bytes.data ? (const char *)value->bytes.data : "";
    if (value->type == DB_TEXT)
        return sqlite3_bind_text64(statement, index, data, value->bytes.len, SQLITE_STATIC, SQLITE_UTF8);
    return sqlite3_bind_blob64(statement, index, data, value->bytes.len, SQLITE_STATIC);
}

static bool sqlite_start(void *statement, struct db_sql sql, struct error *err)
{
    for (size_t i = 0; i < sql.count; i++) {
        if (bind_value(statement, (int)i + 1, &sql.values[i]) != SQLITE_OK)
            return failure(sqlite3_db_handle(statement), err);
    }
    return true;
}

static bool sqlite_step(void *statement, bool *has_row, struct error *err)
{
    int result = sqlite3_step(statement);
    *has_row = result == SQLITE_ROW;
    return *has_row || result == SQLITE_DONE || failure(sqlite3_db_handle(statement), err);
}

/* SQLite calls this value "unprotected", which makes no difference on a connection without a mutex. */
static struct db_value sqlite_column(void *statement, size_t index)
{
    sqlite3_value *value = sqlite3_column_value(statement, (int)index);
    int type = sqlite3_value_type(value);
    if (type == SQLITE_NULL)
        return (struct db_value){ .is_null = true };
    if (type == SQLITE_INTEGER)
        return db_integer(sqlite3_value_int64(value));
    const void *data = type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
    size_t len = (size_t)sqlite3_value_bytes(value);
    return (struct db_value){ .type = type == SQLITE_BLOB ? DB_BLOB : DB_TEXT,
                              .bytes = len > 0 ? (struct bytes){ memory_or_abort((void *)data), len }
                                               : bytes_of("") };
}

static size_t sqlite_count_changes(void *statement)
{
    return (size_t)sqlite3_changes64(sqlite3_db_handle(statement));
}

static void sqlite_reset(void *statement)
{
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
}

/* clang-format off */
#define SQLITE_MEMBERS                                                                                       \
    .begin_write = "BEGIN IMMEDIATE",                                                                        \
    .begin_read = "BEGIN",                                                                                   \
    .list_tables = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' "        \
                   "ORDER BY rowid",                                                                         \
    .drop_options = "",                                                                                      \
    .get_last_id = "SELECT seq FROM sqlite_sequence WHERE name = $1",                                        \
    .set_last_id = "INSERT INTO sqlite_sequence (name, seq) VALUES ($1, $2)",                                \
    .most_connections = 8,                                                                                   \
    .disconnect = sqlite_disconnect,                                                                         \
    .transaction_state = sqlite_transaction_state,                                                           \
    .run_script = sqlite_run_script,                                                                         \
    .prepare = sqlite_prepare,                                                                               \
    .discard = sqlite_discard,                                                                               \
    .start = sqlite_start,                                                                                   \
    .step = sqlite_step,                                                                                     \
    .column = sqlite_column,                                                                                 \
    .count_changes = sqlite_count_changes,                                                                   \
    .reset = sqlite_reset
/* clang-format on */

const struct db_driver db_sqlite_driver = {
    SQLITE_MEMBERS,
    .connect = connect_to_store,
    /* It gives up soon if there are readers: the log is then overwritten in the course of things. */
    .scrub = "PRAGMA busy_timeout = 200; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = 10000",
    .check_structure =
        "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check <> 'ok' UNION ALL "
        "SELECT 'a row of ' || \"table\" || ' refers to one of ' || parent || ' that is gone' "
        "FROM pragma_foreign_key_check",
};

const struct db_driver db_archive_driver = { SQLITE_MEMBERS, .connect = connect_to_archive };
