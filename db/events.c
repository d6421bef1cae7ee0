#include "db/events.h"

#include "db/marks.h"

#define MARK_PRUNED "events_pruned"
#define SELECT_EVENTS "SELECT id, time, type, iccid, book, reader, detail FROM events"
#define INTO_EVENT(e)                                                                                        \
    INTO(&(e)->id, &(e)->time, &(e)->type, &(e)->iccid, &(e)->book, &(e)->reader, &(e)->detail)

enum {
    LANES = 64 /* of event_totals */
};

bool db_event_insert(struct db *db, const struct event *event, int64_t *id, struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO events (time, type, iccid, book, reader, detail, owner_id)"
                      " VALUES ($1, $2, (SELECT iccid FROM cards WHERE iccid = $3), $4, $5, $6,"
                      " COALESCE((SELECT owner_id FROM cards WHERE iccid = $3),"
                      " (SELECT owner_id FROM books WHERE public_id = $4))) RETURNING id",
                      event->time, event->type, event->iccid, event->book, event->reader, event->detail),
                  INTO(id), NULL, err) &&
           db_run(db,
                  SQL("INSERT INTO event_totals (type, lane, total, last_id) VALUES ($1, $2 % $3, 1, $2)"
                      " ON CONFLICT (type, lane) DO UPDATE SET total = event_totals.total + 1, last_id = $2",
                      event->type, *id, LANES),
                  err);
}

bool db_event_get(struct arena *mem, struct db *db, int64_t id, struct event *event, struct error *err)
{
    return db_get(mem, db, SQL(SELECT_EVENTS " WHERE id = $1", id), INTO_EVENT(event), NULL, err);
}

bool db_events_list(struct arena *mem, struct db *db, const struct event_filter *filter,
                    struct events *events, struct error *err)
{
    struct db_rows rows =
        db_query(db, SQL(SELECT_EVENTS " WHERE id > $1 AND ($2 = 0 OR owner_id = $2) ORDER BY id LIMIT $3",
                         filter->after, filter->owner_id, filter->limit));
    struct event event;
    while (db_next(mem, &rows, INTO_EVENT(&event)))
        *LIST_PUSH(mem, events) = event;
    return db_finish(&rows, err);
}

bool db_events_span(struct db *db, struct event_span *span, struct error *err)
{
    return db_mark_get(db, MARK_PRUNED, &span->pruned, err) &&
           db_get(NULL, db, SQL("SELECT MAX(last_id) FROM event_totals"), INTO(&span->newest), NULL, err);
}

bool db_events_prune(struct db *db, int64_t cutoff, struct error *err)
{
    int64_t last = 0;
    if (!db_get(NULL, db, SQL("SELECT MAX(id) FROM events WHERE time < $1", cutoff), INTO(&last), NULL, err))
        return false;
    return last == 0 || (db_run(db, SQL("DELETE FROM events WHERE id <= $1", last), err) &&
                         db_mark_set(db, MARK_PRUNED, last, err));
}

/* Grouping by a sum keeps SQLite from reading the whole index by book. */
bool db_events_of_versions(struct arena *mem, struct db *db, int64_t after_version, struct events *events,
                           struct error *err)
{
    struct db_rows rows = db_query(
        db, SQL("SELECT v.newest, b.public_id, b.iccid FROM"
                " (SELECT book_id + 0 AS book, MAX(id) AS newest FROM versions WHERE id > $1 GROUP BY 1) v"
                " JOIN books b ON b.id = v.book ORDER BY v.newest",
                after_version));
    struct event event = { 0 };
    while (db_next(mem, &rows, INTO(&event.id, &event.book, &event.iccid)))
        *LIST_PUSH(mem, events) = event;
    return db_finish(&rows, err);
}
