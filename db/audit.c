#include "db/audit.h"

bool db_audit_insert(struct db *db, const struct audit_entry *entry, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO audit (time, who, action, subject, detail) VALUES ($1, $2, $3, $4, $5)",
                      entry->time, entry->who, entry->action, entry->subject, entry->detail),
                  err);
}

bool db_audit_insert_for_book(struct db *db, const struct audit_entry *entry, int64_t book_id,
                              struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO audit (time, who, action, subject, detail)"
                      " VALUES ($1, $2, $3, (SELECT public_id FROM books WHERE id = $4), $5)",
                      entry->time, entry->who, entry->action, book_id, entry->detail),
                  err);
}

bool db_audit_list(struct arena *mem, struct db *db, const struct audit_filter *filter,
                   struct audit_entries *entries, struct error *err)
{
    struct db_rows rows = db_query(
        db, SQL("SELECT id, time, who, action, subject, detail FROM audit WHERE id < $1"
                " AND ($2 IS NULL OR who = $2 OR SUBSTR(who, 1, LENGTH($2) + 2) = $2 || ' (')"
                " AND ($3 IS NULL OR action = $3) AND ($4 IS NULL OR subject = $4) ORDER BY id DESC LIMIT $5",
                filter->before ? filter->before : INT64_MAX, filter->who, filter->action, filter->subject,
                filter->limit));
    struct audit_entry entry;
    while (db_next(mem, &rows,
                   INTO(&entry.id, &entry.time, &entry.who, &entry.action, &entry.subject, &entry.detail)))
        *LIST_PUSH(mem, entries) = entry;
    return db_finish(&rows, err);
}

/* Ids rise with time, so the search for the first entry to keep reads only those that go. */
bool db_audit_prune(struct db *db, int64_t cutoff, struct error *err)
{
    return db_run(db,
                  SQL("DELETE FROM audit WHERE id <"
                      " COALESCE((SELECT id FROM audit WHERE time >= $1 ORDER BY id LIMIT 1), $2)",
                      cutoff, INT64_MAX),
                  err);
}
