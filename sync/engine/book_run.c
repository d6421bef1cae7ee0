#include "sync/engine/book_run.h"

#include "base/hex.h"
#include "base/random.h"
#include "db/rollout.h"
#include "sync/book/books.h"
#include "sync/engine/journal.h"
#include "sync/engine/report.h"

static struct book_figures read_counters(const struct card_run *card, const struct layout *layout)
{
    if (!layout->psc)
        return (struct book_figures){ 0 };
    struct bytes iccid = snapshot_content(card->draft, PATH_ICCID);
    return (struct book_figures){
        .pbid = pbid_make(card->scratch, iccid, layout->aid, sim_file_record(layout->psc, 1)),
        .cc = sim_file_counter(layout->cc),
        .puid = sim_file_counter(layout->puid),
    };
}

/* Hidden and unreadable entries take slots too. */
static int64_t count_used(const struct phonebook *phonebook)
{
    int64_t used = 0;
    LIST_FOR_EACH (const struct slot, slot, &phonebook->slots)
        used += slot->state != SLOT_FREE;
    return used;
}

struct book_run book_run_open(struct card_run *card, const struct layout *layout)
{
    return (struct book_run){ .card = card, .layout = layout, .found = read_counters(card, layout) };
}

static bool open_book(struct book_run *run, struct error *err)
{
    const struct card_run *card = run->card;
    const struct layout *layout = run->layout;
    struct card_book wanted = {
        .iccid = card->job->iccid,
        .kind = sim_book_kind_name(layout->kind),
        .suffix = layout->suffix[0] != '\0' ? layout->suffix + 1 : NULL,
        .aid = layout->aid.len > 0 ? hex_encode(card->scratch, layout->aid) : NULL,
        .is_read_only = card->options->is_read_only || layout_is_read_only(layout),
    };
    return books_ensure(card->scratch, card->db, &wanted, &run->book, err) &&
           db_book_state_get(card->scratch, card->db, run->book.id, &run->state, err);
}

static void note_warnings(struct book_run *run, struct strings warnings)
{
    const struct card_run *card = run->card;
    run->state.warnings = strings_join(card->scratch, &warnings, "\n");
    for (size_t i = 0; i < warnings.count; i++)
        strings_add(card->mem, &card->job->warnings, arena_strdup(card->mem, warnings.items[i]));
}

static struct book_model make_model(const struct book_run *run)
{
    const struct book_state *state = &run->state;
    return (struct book_model){
        .mem = run->card->scratch,
        .phonebook = run->phonebook,
        .options = projection_options_of(&run->book),
        .new_uid = random_uuid,
        .has_same_pbid = run->found.pbid.len > 0 && bytes_equal(run->found.pbid, state->now.pbid),
        .last_puid = (uint16_t)state->now.puid,
        .watched = journal_decode(run->card->scratch, state->shared_steps),
        .was_renumbering = state->is_renumbering,
    };
}

static void add_to_job(const struct card_run *card, const struct plan *plan)
{
    LIST_FOR_EACH (const struct plan_step, step, plan)
        *LIST_PUSH(card->mem, &card->job->plan) =
            (struct plan_step){ arena_strdup(card->mem, step->path), step->record,
                                arena_copy(card->mem, step->old_bytes),
                                arena_copy(card->mem, step->new_bytes) };
}

static void plan(struct book_run *run, struct book_model *model)
{
    const struct card_run *card = run->card;
    planner_run(model);
    add_to_job(card, &model->plan);
    run->state.job = card->job->id;
    run->state.is_renumbering = model->is_renumbering;
    run->state.shared_steps = journal_encode(card->scratch, run->layout, &model->watched, &model->plan);
}

static bool merge(struct book_run *run, struct error *err)
{
    const struct card_run *card = run->card;
    struct book_model model = make_model(run);
    struct ledger ledger = { .db = card->db, .book = &run->book, .model = &model };
    if (!ledger_load(&ledger, err))
        return false;
    identity_match(&model);
    /* Nobody could restore to a book that is read-only. */
    run->state.is_held = !card->options->never_holds && !run->book.is_read_only &&
                         identity_calls_for_hold(&model, run->state.is_held);
    card->job->is_held |= run->state.is_held;
    if (run->state.is_held)
        return ledger_save_losses(&ledger, err);
    size_t step_offset = card->job->plan.count;
    reconcile(&model);
    /* A book that cannot be written now keeps the journal of an earlier tear for when it can. */
    bool may_write = !run->book.is_read_only && (!run->state.needs_pin2 || card->options->has_pin2);
    if (may_write)
        plan(run, &model);
    if (!ledger_save(&ledger, step_offset, err) ||
        !(may_write ? db_rollout_advance : db_rollout_review)(card->db, run->book.id, err))
        return false;
    report_changes(card->mem, &model, arena_strdup(card->mem, run->book.public_id), &card->job->changes);
    return true;
}

bool book_run_merge(struct book_run *run, struct error *err)
{
    if (!open_book(run, err))
        return false;
    run->state.needs_pin2 = run->layout->update == ACCESS_PIN2;
    run->state.is_withheld = run->layout->is_withheld;
    if (run->state.is_withheld) {
        note_warnings(run, run->layout->warnings);
        return true;
    }
    run->phonebook = phonebook_decode(run->card->scratch, run->layout);
    run->found.used = count_used(run->phonebook);
    run->state.capacity = (int64_t)run->phonebook->slots.count;
    note_warnings(run, phonebook_warnings(run->phonebook));
    return merge(run, err);
}

bool book_run_save_state(struct book_run *run, struct error *err)
{
    if (run->phonebook) {
        run->state.now = run->found;
        run->state.planned = read_counters(run->card, run->layout);
        run->state.planned.used = count_used(run->phonebook);
    }
    return db_book_state_write(run->card->db, run->book.id, &run->state, err);
}
