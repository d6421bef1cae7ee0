/* Opening a store: the choice of a driver, and bringing the schema up to date. */
#include "db/backup.h"
#include "db/pool.h"
#include "db/schema.h"

#ifdef SIMBOOK_POSTGRESQL
#define POSTGRES_DRIVER (&db_postgres_driver)
#else
#define POSTGRES_DRIVER NULL
#endif

bool db_is_url(const char *location)
{
    return bytes_start_with(bytes_of(location), bytes_of("postgresql://")) ||
           bytes_start_with(bytes_of(location), bytes_of("postgres://"));
}

bool db_open_as_it_is(const char *location, struct db **db, struct error *err)
{
    const struct db_driver *driver = db_is_url(location) ? POSTGRES_DRIVER : &db_sqlite_driver;
    if (!driver)
        return error_set(err, ERROR_UNSUPPORTED, "this simbook was built without PostgreSQL");
    *db = db_pool_open_with(driver, location);
    return true;
}

/* The version is read as the one writer, so of several nodes that start together only the first migrates. */
static bool upgrade(struct db *db, const char *folder, struct error *err)
{
    int64_t version = 0;
    if (!db_schema_version(db, &version, err))
        return false;
    bool is_older = version > 0 && version < db_schema_latest();
    return (!is_older || db_backup_into(db, folder, "upgrade", err)) &&
           db_schema_migrate(db, db_schema_latest(), err);
}

bool db_open(const char *location, const char *folder, struct db **db, struct error *err)
{
    struct db *opened = NULL;
    int64_t version = 0;
    bool ok = db_open_as_it_is(location, &opened, err) && db_schema_version(opened, &version, err) &&
              (version == db_schema_latest() ||
               (db_begin(opened, err) && db_end(opened, upgrade(opened, folder, err), err)));
    if (ok)
        *db = opened;
    else
        db_close(opened);
    return ok;
}
