#include "sync/engine/engine.h"

#include <string.h>

#include "base/random.h"
#include "codec/sim/iccid.h"
#include "db/links.h"
#include "db/states.h"
#include "sync/book/cards.h"
#include "sync/engine/book_run.h"
#include "sync/engine/snapshots.h"

enum {
    JOB_ID_BYTES = 16
};

/* A hidden book changes the counters of the phonebook that it hides in, so states are saved after
 * all runs. */
static bool run_books(struct card_run *card, struct error *err)
{
    struct layouts layouts = layouts_find(card->scratch, card->draft);
    struct book_run *runs = ARENA_NEW(card->scratch, struct book_run, layouts.count);
    size_t count = 0;
    LIST_FOR_EACH (const struct layout, layout, &layouts)
        if (layout->kind != SIM_BOOK_HIDDEN || card->options->has_hidden_key)
            runs[count++] = book_run_open(card, layout);
    for (size_t i = 0; i < count; i++)
        if (!book_run_merge(&runs[i], err))
            return false;
    for (size_t i = 0; i < count; i++)
        if (!book_run_save_state(&runs[i], err))
            return false;
    return true;
}

static bool prepare(struct card_run *card, const struct snapshot *snapshot, struct error *err)
{
    struct engine_job *job = card->job;
    struct card_record record;
    struct card_state state = { .job = job->id };
    if (!cards_ensure(card->scratch, card->db, job->iccid, &record, err) ||
        !db_links_abandon(card->db, job->iccid, err) || !run_books(card, err) ||
        !db_card_stamp(card->db, job->iccid, &state.planned_stamp, err))
        return false;
    state.step_count = job->plan.count;
    struct bytes planned =
        job->plan.count > 0 ? snapshots_pack(card->scratch, card->draft) : (struct bytes){ 0 };
    return db_card_state_plan(card->db, job->iccid, &state, snapshots_pack(card->scratch, snapshot), planned,
                              err);
}

bool engine_prepare(struct arena *mem, struct db *db, const struct snapshot *snapshot,
                    const struct engine_options *options, struct engine_job *job, struct error *err)
{
    *job = (struct engine_job){ .id = random_hex(mem, JOB_ID_BYTES) };
    if (!iccid_of(mem, snapshot, &job->iccid, err))
        return false;
    struct arena scratch = { 0 };
    struct snapshot draft = snapshot_copy(&scratch, snapshot);
    struct card_run card = { mem, &scratch, db, options, &draft, job };
    bool ok = db_begin(db, err) && db_end(db, prepare(&card, snapshot, err), err);
    arena_release(&scratch);
    return ok;
}

static bool confirm(struct arena *mem, struct db *db, const char *iccid, const char *job_id,
                    size_t steps_done, struct error *err)
{
    struct card_state state;
    if (!db_card_state_get(mem, db, iccid, &state, err))
        return false;
    if (!state.job || strcmp(state.job, job_id) != 0)
        return error_set(err, ERROR_CONFLICT, "card %s awaits no such plan: it is done, or was replaced",
                         iccid);
    if (steps_done > state.step_count)
        return error_set(err, ERROR_MALFORMED, "the plan has only %zu steps", state.step_count);
    if (!db_links_confirm(db, iccid, steps_done, err))
        return false;
    return steps_done < state.step_count || db_card_state_confirm(db, iccid, job_id, err);
}

bool engine_confirm(struct db *db, const char *iccid, const char *job_id, size_t steps_done,
                    struct error *err)
{
    struct arena mem = { 0 };
    bool ok = db_begin(db, err) && db_end(db, confirm(&mem, db, iccid, job_id, steps_done, err), err);
    arena_release(&mem);
    return ok;
}

bool engine_has_work(struct db *db, const char *iccid, bool *has_work, struct error *err)
{
    struct arena mem = { 0 };
    struct card_state state;
    int64_t stamp;
    bool ok = db_card_state_get(&mem, db, iccid, &state, err) && db_card_stamp(db, iccid, &stamp, err);
    if (ok)
        *has_work = state.job || stamp != state.synced_stamp;
    arena_release(&mem);
    return ok;
}

static bool shows_same(const struct snapshot *counters, const struct sim_file *known)
{
    return known && bytes_equal(sim_file_record(known, 1), snapshot_content(counters, known->path));
}

static bool counters_suffice(struct arena *mem, struct db *db, const struct snapshot *counters, bool *suffice,
                             struct error *err)
{
    const char *iccid;
    struct card_record card;
    struct snapshot last;
    bool has_work;
    if (!iccid_of(mem, counters, &iccid, err) || !db_card_get(mem, db, iccid, &card, err))
        return err->kind == ERROR_NOT_FOUND;
    if (!card.trusts_counters)
        return true;
    if (!engine_has_work(db, iccid, &has_work, err) || !snapshots_last(mem, db, iccid, &last, err))
        return err->kind == ERROR_NOT_FOUND;
    struct layouts layouts = layouts_find(mem, &last);
    *suffice = !has_work && layouts.count > 0 && layouts.items[0].kind <= SIM_BOOK_LOCAL;
    LIST_FOR_EACH (const struct layout, layout, &layouts)
        if (layout->kind == SIM_BOOK_GLOBAL || layout->kind == SIM_BOOK_LOCAL)
            *suffice &= shows_same(counters, layout->psc) && shows_same(counters, layout->cc) &&
                        shows_same(counters, layout->puid);
    return true;
}

bool engine_counters_suffice(struct db *db, const struct snapshot *counters, bool *suffice, struct error *err)
{
    struct arena mem = { 0 };
    *suffice = false;
    bool ok = counters_suffice(&mem, db, counters, suffice, err);
    arena_release(&mem);
    return ok;
}
