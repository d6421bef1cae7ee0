#include "sync/reader/visit.h"

#include "card/apply.h"
#include "card/pin.h"
#include "card/read.h"

void visit_forget(struct visit *visit)
{
    arena_release(&visit->mem);
    visit->has_snapshot = false;
}

bool visit_is_stale(const struct visit *visit)
{
    return visit->disturbances != card_disturbances(visit->card);
}

static bool prepare(struct arena *mem, struct visit *visit, struct engine_job *job, struct error *err)
{
    struct engine_options options = {
        .has_pin2 = card_has_secret(visit->card, SECRET_PIN2),
        .has_hidden_key = card_has_secret(visit->card, SECRET_HIDDEN_KEY),
        .never_holds = visit->never_holds,
        .is_read_only = card_is_read_only(visit->card),
    };
    if (visit->backend.ops->prepare(visit->backend.self, mem, &visit->snapshot, &options, job, err))
        return true;
    *job = (struct engine_job){ 0 };
    return false;
}

static bool conclude(struct visit *visit, const struct visit_outcome *outcome, struct error *err)
{
    return visit->backend.ops->conclude(visit->backend.self, outcome, &visit->remainder, err);
}

static bool has_same_content(const struct snapshot *part, const struct snapshot *whole)
{
    LIST_FOR_EACH (const struct sim_file, file, &part->files)
        if (!bytes_equal(sim_file_record(file, 1), snapshot_content(whole, file->path)))
            return false;
    return true;
}

/* Leaves job->id NULL if the remembered snapshot turns out not to be the card any more. */
static bool prepare_from_memory(struct arena *mem, struct visit *visit, struct engine_job *job,
                                struct error *err)
{
    struct snapshot counters;
    if (!card_read(mem, visit->card, READ_COUNTERS, &counters, err))
        return false;
    if (!has_same_content(&counters, &visit->snapshot))
        return true;
    if (!prepare(mem, visit, job, err))
        return false;
    if (card_check_plan(visit->card, &visit->snapshot, &job->plan, err))
        return true;
    struct visit_outcome unwritten = { job->iccid, visit->reader, job->id };
    if (err->kind != ERROR_CARD_CHANGED || !conclude(visit, &unwritten, err))
        return false;
    *job = (struct engine_job){ 0 };
    return true;
}

/* A secret opens books that the counters say nothing about. */
static bool ask_counters(struct arena *mem, struct visit *visit, bool *suffice, struct error *err)
{
    struct backend backend = visit->backend;
    bool is_trusted;
    struct snapshot counters;
    *suffice = false;
    if (card_has_secret(visit->card, SECRET_PIN2) || card_has_secret(visit->card, SECRET_HIDDEN_KEY))
        return true;
    if (!backend.ops->trusts_counters(backend.self, card_iccid(visit->card), &is_trusted, err))
        return false;
    if (!is_trusted)
        return true;
    return card_read(mem, visit->card, READ_COUNTERS, &counters, err) &&
           backend.ops->counters_suffice(backend.self, &counters, suffice, err);
}

/* Leaves job->id NULL if the counters show that there is nothing to do. */
static bool prepare_afresh(struct arena *mem, struct visit *visit, struct engine_job *job, struct error *err)
{
    bool counters_suffice;
    visit_forget(visit);
    if (!ask_counters(mem, visit, &counters_suffice, err))
        return false;
    if (counters_suffice)
        return true;
    return card_read(&visit->mem, visit->card, READ_BOOKS, &visit->snapshot, err) &&
           prepare(mem, visit, job, err);
}

static bool plan(struct arena *mem, struct visit *visit, enum visit_basis basis, struct engine_job *job,
                 struct error *err)
{
    bool remembers = basis == VISIT_FROM_MEMORY && visit->has_snapshot && !visit_is_stale(visit);
    *job = (struct engine_job){ 0 };
    if (!card_require_iccid(visit->card, err))
        return false;
    if (remembers && !prepare_from_memory(mem, visit, job, err))
        return false;
    return job->id || prepare_afresh(mem, visit, job, err);
}

/* Another program on the same store may plan for the card once we let go, and then answers for it. */
static bool conclude_unless_replaced(struct visit *visit, const struct visit_outcome *outcome,
                                     struct error *err)
{
    return conclude(visit, outcome, err) || err->kind == ERROR_CONFLICT;
}

/* Writes the job if planning was `ok`, ends the card's transaction, and tells the store how far it got. */
static bool finish(struct visit *visit, const struct engine_job *job, bool ok, struct error *err)
{
    struct visit_outcome outcome = { card_iccid(visit->card), visit->reader, job->id };
    struct error later;
    ok = ok && card_apply(visit->card, &visit->snapshot, &job->plan, &outcome.steps_done, err);
    if (!card_end(visit->card, true, ok ? err : &later)) {
        ok = false;
        outcome.steps_done = 0; /* an image that could not be saved has none of it */
    }
    outcome.is_complete = ok;
    if ((ok || job->id) && !conclude_unless_replaced(visit, &outcome, ok ? err : &later))
        ok = false;

    visit->disturbances = card_disturbances(visit->card);
    visit->has_snapshot = ok && job->id;
    if (visit->has_snapshot)
        plan_apply(&job->plan, job->plan.count, &visit->snapshot);
    return ok;
}

bool visit_sync(struct arena *mem, struct visit *visit, enum visit_basis basis, struct engine_job *job,
                struct error *err)
{
    return card_begin(visit->card, err) && finish(visit, job, plan(mem, visit, basis, job, err), err);
}

bool visit_sync_change(struct arena *mem, struct visit *visit, struct visit_change change,
                       struct engine_job *job, struct error *err)
{
    if (!card_begin(visit->card, err))
        return false;
    bool ok = plan(mem, visit, VISIT_READ_AFRESH, job, err);
    if (!ok || !job->id || job->plan.count > 0) /* catching up is a sync of its own */
        return finish(visit, job, ok, err) && change.make(change.self, err) &&
               visit_sync(mem, visit, VISIT_READ_AFRESH, job, err);
    struct visit_outcome caught_up = { job->iccid, visit->reader, job->id, .is_complete = true };
    *job = (struct engine_job){ 0 };
    ok = conclude(visit, &caught_up, err) && change.make(change.self, err) && prepare(mem, visit, job, err);
    return finish(visit, job, ok, err);
}
