#include "db/links.h"

#define OF_CARD "book_id IN (SELECT id FROM books WHERE iccid = $1)"

/* The contacts that book $1 lists. */
#define IS_LISTED                                                                                            \
    "c.etag IS NOT NULL AND c.book_id IN (SELECT id FROM books WHERE id = $1"                                \
    " UNION ALL SELECT directory_id FROM attachments WHERE book_id = $1 AND is_attached = 1)"

#define LINKS_OF_CONTACT "SELECT 1 FROM links l WHERE l.book_id = $1 AND l.contact_id = c.id"

bool db_links_list(struct arena *mem, struct db *db, int64_t book_id, int64_t contact_id, struct links *links,
                   struct error *err)
{
    struct link link;
    struct db_rows rows =
        db_query(db, SQL("SELECT contact_id, part, slot, uid, seq, digest, step, is_lost, agreed, planned,"
                         " shortfalls FROM links WHERE book_id = $1 AND contact_id BETWEEN $2 AND $3"
                         " ORDER BY contact_id, part",
                         book_id, contact_id, contact_id ? contact_id : INT64_MAX));
    *links = (struct links){ 0 };
    while (db_next(mem, &rows,
                   INTO(&link.contact_id, &link.part, &link.slot, &link.uid, &link.seq, &link.digest,
                        &link.step, &link.is_lost, &link.agreed, &link.planned, &link.shortfalls)))
        *LIST_PUSH(mem, links) = link;
    return db_finish(&rows, err);
}

bool db_link_write(struct db *db, int64_t book_id, const struct link *link, struct error *err)
{
    return db_run(
        db,
        SQL("INSERT INTO links (book_id, contact_id, part, slot, uid, seq, digest, step, is_lost, agreed,"
            " planned, shortfalls) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)"
            " ON CONFLICT (book_id, contact_id, part) DO UPDATE SET slot = $4, uid = $5, seq = $6,"
            " digest = $7, step = $8, is_lost = $9, agreed = $10, planned = $11, shortfalls = $12",
            book_id, link->contact_id, link->part, link->slot, link->uid, link->seq, link->digest, link->step,
            link->is_lost, db_blob_or_null(link->agreed), db_blob_or_null(link->planned),
            db_blob_or_null(link->shortfalls)),
        err);
}

bool db_link_delete(struct db *db, int64_t book_id, const struct link *link, struct error *err)
{
    return db_run(db,
                  SQL("DELETE FROM links WHERE book_id = $1 AND contact_id = $2 AND part = $3", book_id,
                      link->contact_id, link->part),
                  err);
}

bool db_links_delete_lost(struct db *db, int64_t book_id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM links WHERE book_id = $1 AND is_lost = 1", book_id), err);
}

bool db_links_confirm(struct db *db, const char *iccid, size_t steps_done, struct error *err)
{
    return db_run(db,
                  SQL("DELETE FROM links WHERE " OF_CARD " AND step <> 0 AND step BETWEEN 1 AND $2"
                      " AND planned IS NULL",
                      iccid, steps_done),
                  err) &&
           db_run(db,
                  SQL("UPDATE links SET agreed = planned, planned = NULL, step = 0"
                      " WHERE " OF_CARD " AND step <> 0 AND step BETWEEN 1 AND $2",
                      iccid, steps_done),
                  err);
}

bool db_links_abandon(struct db *db, const char *iccid, struct error *err)
{
    return db_run(
        db, SQL("UPDATE links SET step = $2 WHERE " OF_CARD " AND step <> 0", iccid, LINK_STEP_TORN), err);
}

bool db_links_count(struct db *db, int64_t book_id, struct link_counts *counts, struct error *err)
{
    size_t to_write, to_delete;
    /* A contact without a slot stays overflow when it is edited; a group is pending until its members
     * follow. */
    if (!db_get(
            NULL, db,
            SQL("SELECT"
                " (SELECT COUNT(*) FROM contacts c WHERE " IS_LISTED " AND (NOT EXISTS (" LINKS_OF_CONTACT ")"
                "  OR EXISTS (" LINKS_OF_CONTACT
                "  AND (l.step <> 0 OR (l.seq <> c.seq AND (l.slot <> 0 OR c.is_group = 1)))))),"
                " (SELECT COUNT(DISTINCT l.contact_id) FROM links l JOIN contacts c ON c.id = l.contact_id"
                "  WHERE l.book_id = $1 AND (l.slot <> 0 OR c.is_group = 1) AND NOT (" IS_LISTED ")),"
                " (SELECT COUNT(*) FROM links l JOIN contacts c ON c.id = l.contact_id"
                "  WHERE l.book_id = $1 AND l.slot = 0 AND c.is_group = 0 AND " IS_LISTED "),"
                " (SELECT COUNT(*) FROM links WHERE book_id = $1 AND is_lost = 1)",
                book_id),
            INTO(&to_write, &to_delete, &counts->overflow, &counts->lost), NULL, err))
        return false;
    counts->pending = to_write + to_delete;
    return true;
}
