#include "db/marks.h"

bool db_mark_get(struct db *db, const char *name, int64_t *position, struct error *err)
{
    return db_get(NULL, db, SQL("SELECT MAX(position) FROM marks WHERE name = $1", name), INTO(position),
                  NULL, err);
}

bool db_mark_set(struct db *db, const char *name, int64_t position, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO marks (name, position) VALUES ($1, $2) "
                      "ON CONFLICT (name) DO UPDATE SET position = excluded.position",
                      name, position),
                  err);
}
