#include "db/versions.h"

#include "db/marks.h"

#define MARK_PRUNED "history_pruned"
#define MARK_HORIZON "history_horizon"
#define SELECT_VERSION "SELECT id, book_id, contact_id, seq, time, action, who, vcard FROM versions "
#define FILTERED "book_id + 0 = $1 AND ($3 IS NULL OR action = $3) AND id < $4 ORDER BY id DESC LIMIT $5"

static bool next_version(struct arena *mem, struct db_rows *rows, struct version *version)
{
    return db_next(mem, rows,
                   INTO(&version->id, &version->book_id, &version->contact_id, &version->seq, &version->time,
                        &version->action, &version->who, &version->vcard));
}

bool db_version_insert(struct db *db, const struct version *version, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO versions (book_id, contact_id, seq, time, action, who, vcard) "
                      "VALUES ($1, $2, $3, $4, $5, $6, $7)",
                      version->book_id, version->contact_id, version->seq, version->time, version->action,
                      version->who, version->vcard),
                  err);
}

bool db_version_get(struct arena *mem, struct db *db, int64_t book_id, int64_t id, struct version *version,
                    struct error *err)
{
    struct db_rows rows = db_query(db, SQL(SELECT_VERSION "WHERE book_id = $1 AND id = $2", book_id, id));
    bool found = next_version(mem, &rows, version);
    return db_finish(&rows, err) && (found || error_set(err, ERROR_NOT_FOUND, "there is no such version"));
}

bool db_versions_list(struct arena *mem, struct db *db, int64_t book_id, const struct version_filter *filter,
                      struct versions *versions, struct error *err)
{
    const char *sql = filter->contact_id ? SELECT_VERSION "WHERE contact_id = $2 AND " FILTERED
                                         : SELECT_VERSION "WHERE book_id = $1 AND " FILTERED;
    struct version version;
    struct db_rows rows =
        db_query(db, SQL(sql, book_id, filter->contact_id, filter->action,
                         filter->before ? filter->before : INT64_MAX, db_limit(filter->limit)));
    while (next_version(mem, &rows, &version))
        *LIST_PUSH(mem, versions) = version;
    return db_finish(&rows, err);
}

bool db_versions_as_of(struct arena *mem, struct db *db, int64_t book_id, int64_t contact_id, int64_t time,
                       struct versions *versions, struct error *err)
{
    struct version version = { .book_id = book_id };
    struct db_rows rows = db_query(
        db,
        SQL("SELECT c.id, COALESCE(v.action, 'delete'), v.vcard FROM contacts c "
            "LEFT JOIN versions v ON v.id = "
            "(SELECT MAX(id) FROM versions WHERE contact_id = c.id AND time <= $3 AND action <> 'conflict') "
            "WHERE c.book_id = $1 AND ($2 = 0 OR c.id = $2) AND c.modified > $3 ORDER BY c.seq",
            book_id, contact_id, time));
    while (db_next(mem, &rows, INTO(&version.contact_id, &version.action, &version.vcard)))
        *LIST_PUSH(mem, versions) = version;
    return db_finish(&rows, err);
}

bool db_versions_horizon(struct db *db, int64_t *time, struct error *err)
{
    return db_mark_get(db, MARK_HORIZON, time, err);
}

/* A version that comes of age takes those before it along; a deletion or a conflict goes itself. */
static bool prune_range(struct db *db, int64_t after, int64_t last, struct error *err)
{
    return db_run(
               db,
               SQL("DELETE FROM versions WHERE id IN (SELECT earlier.id FROM versions aged "
                   "JOIN versions earlier ON earlier.contact_id = aged.contact_id AND earlier.id < aged.id "
                   "WHERE aged.id > $1 AND aged.id <= $2 AND aged.action <> 'conflict')",
                   after, last),
               err) &&
           db_run(db,
                  SQL("DELETE FROM versions WHERE id > $1 AND id <= $2 AND action IN ('delete', 'conflict')",
                      after, last),
                  err);
}

bool db_versions_prune(struct db *db, int64_t cutoff, bool *has_more, struct error *err)
{
    enum {
        BATCH = 500
    };
    int64_t after = 0;
    int64_t last = 0;
    int64_t horizon = 0;
    size_t count = 0;
    /* A mark remembers how far we came, so that each version is looked at once. */
    if (!db_mark_get(db, MARK_PRUNED, &after, err) ||
        !db_get(
            NULL, db,
            SQL("SELECT COUNT(*), MAX(id), MAX(time) FROM "
                "(SELECT id, time FROM versions WHERE id > $1 ORDER BY id LIMIT $2) batch WHERE time < $3",
                after, BATCH, cutoff),
            INTO(&count, &last, &horizon), NULL, err))
        return false;
    *has_more = count == BATCH;
    return count == 0 || (prune_range(db, after, last, err) && db_mark_set(db, MARK_PRUNED, last, err) &&
                          db_mark_set(db, MARK_HORIZON, horizon, err));
}
