#include "db/attachments.h"

#include "db/book_seq.h"

bool db_attachments_of(struct arena *mem, struct db *db, int64_t book_id, struct attachments *attachments,
                       struct error *err)
{
    struct attachment row;
    struct db_rows rows = db_query(db, SQL("SELECT d.id, d.public_id, d.name, a.is_attached, " DIRECTORY_SEQ
                                           " FROM attachments a JOIN books d ON d.id = a.directory_id"
                                           " WHERE a.book_id = $1 ORDER BY a.directory_id",
                                           book_id));
    while (
        db_next(mem, &rows, INTO(&row.directory_id, &row.public_id, &row.name, &row.is_attached, &row.seq)))
        *LIST_PUSH(mem, attachments) = row;
    return db_finish(&rows, err);
}

bool db_attachment_set(struct db *db, int64_t book_id, int64_t directory_id, bool is_attached, bool *changed,
                       struct error *err)
{
    const char *sql =
        is_attached ? "INSERT INTO attachments (book_id, directory_id, is_attached) VALUES ($1, $2, 1) "
                      "ON CONFLICT (book_id, directory_id) DO UPDATE SET is_attached = 1, synced_seq = NULL "
                      "WHERE attachments.is_attached = 0"
                    : "UPDATE attachments SET is_attached = 0, synced_seq = NULL "
                      "WHERE book_id = $1 AND directory_id = $2 AND is_attached = 1";
    size_t rows = 0;
    bool ok = db_change(db, SQL(sql, book_id, directory_id), &rows, err);
    *changed = rows > 0;
    return ok;
}

bool db_attachments_count(struct db *db, int64_t directory_id, size_t *now, size_t *ever, struct error *err)
{
    return db_get(
        NULL, db,
        SQL("SELECT COUNT(NULLIF(is_attached, 0)), COUNT(*) FROM attachments WHERE directory_id = $1",
            directory_id),
        INTO(now, ever), NULL, err);
}
