#include "db/rollout.h"

#include <string.h>

#include "db/book_seq.h"

/* The books that follow directory $1. A plan counts only once the card has confirmed it. */
#define FOLLOWERS                                                                                            \
    "(SELECT a.book_id, CASE"                                                                                \
    " WHEN s.job IS NOT NULL OR s.is_held = 1 OR a.synced_seq IS NULL OR a.synced_seq <> " DIRECTORY_SEQ     \
    " THEN '" ROLLOUT_PENDING "'"                                                                            \
    " WHEN EXISTS (SELECT 1 FROM links l JOIN contacts c ON c.id = l.contact_id WHERE l.book_id = a.book_id" \
    " AND l.slot = 0 AND c.book_id = $1 AND c.is_group = 0) THEN '" ROLLOUT_SHORT_OF_ROOM "'"                \
    " ELSE '" ROLLOUT_UP_TO_DATE "' END AS state"                                                            \
    " FROM attachments a JOIN books d ON d.id = a.directory_id"                                              \
    " LEFT JOIN book_states s ON s.book_id = a.book_id WHERE a.directory_id = $1 AND a.is_attached = 1) f"

bool db_rollout_count(struct db *db, int64_t directory_id, struct rollout *rollout, struct error *err)
{
    const char *state;
    size_t count;
    struct db_rows rows =
        db_query(db, SQL("SELECT state, COUNT(*) FROM " FOLLOWERS " GROUP BY state", directory_id));
    *rollout = (struct rollout){ 0 };
    while (db_next(NULL, &rows, INTO(&state, &count))) {
        if (strcmp(state, ROLLOUT_PENDING) == 0)
            rollout->pending = count;
        else if (strcmp(state, ROLLOUT_SHORT_OF_ROOM) == 0)
            rollout->short_of_room = count;
        else
            rollout->up_to_date = count;
    }
    return db_finish(&rows, err);
}

bool db_rollout_list(struct arena *mem, struct db *db, int64_t directory_id, const char *state,
                     int64_t after_id, size_t limit, struct followers *followers, struct error *err)
{
    struct follower follower;
    struct db_rows rows = db_query(
        db, SQL("SELECT b.id, b.public_id, b.iccid, f.state FROM " FOLLOWERS
                " JOIN books b ON b.id = f.book_id WHERE f.book_id > $2 AND f.state = COALESCE($3, f.state)"
                " ORDER BY f.book_id LIMIT $4",
                directory_id, after_id, state, db_limit(limit)));
    *followers = (struct followers){ 0 };
    while (db_next(mem, &rows, INTO(&follower.book_id, &follower.book, &follower.iccid, &follower.state)))
        *LIST_PUSH(mem, followers) = follower;
    return db_finish(&rows, err);
}

bool db_rollout_advance(struct db *db, int64_t book_id, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE attachments SET synced_seq = (SELECT " DIRECTORY_SEQ
                      " FROM books d WHERE id = directory_id) WHERE book_id = $1",
                      book_id),
                  err);
}

bool db_rollout_review(struct db *db, int64_t book_id, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE attachments SET synced_seq = NULL WHERE book_id = $1 AND EXISTS"
                      " (SELECT 1 FROM contacts c WHERE c.book_id = attachments.directory_id"
                      " AND c.etag IS NOT NULL AND NOT EXISTS (SELECT 1 FROM links l"
                      " WHERE l.book_id = $1 AND l.contact_id = c.id AND l.seq = c.seq))",
                      book_id),
                  err);
}
