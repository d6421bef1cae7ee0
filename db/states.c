#include "db/states.h"

#include "base/clock.h"
#include "db/book_seq.h"

bool db_book_state_get(struct arena *mem, struct db *db, int64_t book_id, struct book_state *state,
                       struct error *err)
{
    *state = (struct book_state){ .warnings = "", .shared_steps = "" };
    return db_get(
        mem, db,
        SQL("SELECT pbid, cc, puid, used, planned_pbid, planned_cc, planned_puid, planned_used, capacity,"
            " is_held, is_withheld, needs_pin2, is_renumbering, warnings, shared_steps, job"
            " FROM book_states WHERE book_id = $1",
            book_id),
        INTO(&state->now.pbid, &state->now.cc, &state->now.puid, &state->now.used, &state->planned.pbid,
             &state->planned.cc, &state->planned.puid, &state->planned.used, &state->capacity,
             &state->is_held, &state->is_withheld, &state->needs_pin2, &state->is_renumbering,
             &state->warnings, &state->shared_steps, &state->job),
        &state->is_known, err);
}

bool db_book_state_write(struct db *db, int64_t book_id, const struct book_state *state, struct error *err)
{
    return db_run(db, SQL("DELETE FROM book_states WHERE book_id = $1", book_id), err) &&
           db_run(
               db,
               SQL("INSERT INTO book_states (book_id, pbid, cc, puid, used, planned_pbid, planned_cc,"
                   " planned_puid, planned_used, capacity, is_held, is_withheld, needs_pin2, is_renumbering,"
                   " warnings, shared_steps, job)"
                   " VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17)",
                   book_id, db_blob_or_null(state->now.pbid), state->now.cc, state->now.puid, state->now.used,
                   db_blob_or_null(state->planned.pbid), state->planned.cc, state->planned.puid,
                   state->planned.used, state->capacity, state->is_held, state->is_withheld,
                   state->needs_pin2, state->is_renumbering, state->warnings, state->shared_steps,
                   state->job),
               err);
}

bool db_card_state_get(struct arena *mem, struct db *db, const char *iccid, struct card_state *state,
                       struct error *err)
{
    bool found;
    *state = (struct card_state){ 0 };
    return db_get(
        mem, db,
        SQL("SELECT job, step_count, synced_stamp, planned_stamp FROM card_states WHERE iccid = $1", iccid),
        INTO(&state->job, &state->step_count, &state->synced_stamp, &state->planned_stamp), &found, err);
}

bool db_card_state_plan(struct db *db, const char *iccid, const struct card_state *state,
                        struct bytes snapshot, struct bytes planned_snapshot, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO first_snapshots (iccid, time, snapshot) VALUES ($1, $2, $3)"
                      " ON CONFLICT (iccid) DO NOTHING",
                      iccid, clock_now(), snapshot),
                  err) &&
           db_run(db,
                  SQL("INSERT INTO card_states"
                      " (iccid, job, step_count, planned_stamp, snapshot, planned_snapshot)"
                      " VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (iccid) DO UPDATE SET job = $2,"
                      " step_count = $3, planned_stamp = $4, snapshot = $5, planned_snapshot = $6",
                      iccid, state->job, state->step_count, state->planned_stamp, snapshot,
                      db_blob_or_null(planned_snapshot)),
                  err);
}

bool db_card_state_confirm(struct db *db, const char *iccid, const char *job, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE card_states SET job = NULL, synced_stamp = planned_stamp,"
                      " snapshot = COALESCE(planned_snapshot, snapshot), planned_snapshot = NULL"
                      " WHERE iccid = $1",
                      iccid),
                  err) &&
           db_run(db,
                  SQL("UPDATE book_states SET job = NULL, pbid = planned_pbid, cc = planned_cc,"
                      " puid = planned_puid, used = planned_used, is_renumbering = 0, shared_steps = ''"
                      " WHERE job = $2 AND book_id IN (SELECT id FROM books WHERE iccid = $1)",
                      iccid, job),
                  err);
}

bool db_card_stamp(struct db *db, const char *iccid, int64_t *stamp, struct error *err)
{
    struct {
        int64_t book_id, seq, is_held, directory_id, is_attached, directory_seq;
    } row;
    struct db_rows rows = db_query(
        db, SQL("SELECT b.id, " BOOK_SEQ ", s.is_held, a.directory_id, a.is_attached,"
                " a.is_attached * " DIRECTORY_SEQ " FROM books b"
                " LEFT JOIN book_states s ON s.book_id = b.id LEFT JOIN attachments a ON a.book_id = b.id"
                " LEFT JOIN books d ON d.id = a.directory_id WHERE b.iccid = $1",
                iccid));
    uint64_t sum = 0;
    while (db_next(
        NULL, &rows,
        INTO(&row.book_id, &row.seq, &row.is_held, &row.directory_id, &row.is_attached, &row.directory_seq)))
        sum += bytes_hash((struct bytes){ (const uint8_t *)&row, sizeof row });
    *stamp = (int64_t)sum;
    return db_finish(&rows, err);
}

static bool require_read(bool found, const char *iccid, struct error *err)
{
    return found || error_set(err, ERROR_NOT_FOUND, "card %s has not been read yet", iccid);
}

bool db_last_snapshot(struct arena *mem, struct db *db, const char *iccid, struct bytes *snapshot,
                      struct error *err)
{
    bool found;
    return db_get(mem, db, SQL("SELECT snapshot FROM card_states WHERE iccid = $1", iccid), INTO(snapshot),
                  &found, err) &&
           require_read(found, iccid, err);
}

bool db_first_snapshot(struct arena *mem, struct db *db, const char *iccid, struct bytes *snapshot,
                       int64_t *time, struct error *err)
{
    bool found;
    *time = 0;
    return db_get(mem, db, SQL("SELECT snapshot, time FROM first_snapshots WHERE iccid = $1", iccid),
                  INTO(snapshot, time), &found, err) &&
           require_read(found, iccid, err);
}
