#include "card/apply.h"

#include <string.h>

#include "card/ef.h"
#include "card/session.h"
#include "codec/sim/layout.h"

enum {
    LONG_PLAN = 32 /* steps; from here on it pays to search for blank records instead of reading each */
};

static void add_file(struct arena *mem, struct map *files, const struct snapshot *snapshot,
                     const struct sim_file *file)
{
    if (file && file->data && file->structure != FILE_CYCLIC && file->record_len <= APDU_MAX_DATA)
        map_put(mem, files, file->path, snapshot_find(snapshot, file->path));
}

/* By path, the files of the books that the card's holder can change. */
static struct map list_book_files(struct arena *mem, const struct snapshot *snapshot)
{
    struct map files = { 0 };
    struct layouts layouts = layouts_find(mem, snapshot);
    LIST_FOR_EACH (const struct layout, layout, &layouts) {
        if (layout_is_read_only(layout))
            continue;
        add_file(mem, &files, snapshot, layout->psc);
        add_file(mem, &files, snapshot, layout->cc);
        add_file(mem, &files, snapshot, layout->puid);
        LIST_FOR_EACH (const struct file_set, set, &layout->sets) {
            for (size_t role = 0; role < ROLE_COUNT; role++)
                add_file(mem, &files, snapshot, set->files[role]);
            LIST_FOR_EACH (const struct field_file, field, &set->fields)
                add_file(mem, &files, snapshot, field->file);
        }
    }
    return files;
}

static bool vet_step(const struct map *files, const struct plan_step *step, struct error *err)
{
    struct sim_file *file = map_get(files, step->path);
    struct bytes content = sim_file_record(file, step->record);
    if (content.len == 0)
        return error_set(err, ERROR_FORBIDDEN, "the plan is refused: record %zu of %s is not part of a book",
                         step->record, step->path);
    if (!bytes_equal(content, step->old_bytes) || step->new_bytes.len != content.len)
        return error_set(err, ERROR_FORBIDDEN,
                         "the plan is refused: it was not made for record %zu of %s as it is", step->record,
                         step->path);
    memcpy(sim_file_place(file, step->record), step->new_bytes.data, content.len);
    return true;
}

/* Plays the plan through on a copy. It may have come over a network. */
static bool vet_plan(const struct snapshot *snapshot, const struct plan *plan, struct error *err)
{
    if (plan->count == 0)
        return true;
    struct arena mem = { 0 };
    struct snapshot copy = snapshot_copy(&mem, snapshot);
    struct map files = list_book_files(&mem, &copy);
    bool ok = true;
    for (size_t i = 0; ok && i < plan->count; i++)
        ok = vet_step(&files, &plan->items[i], err);
    arena_release(&mem);
    return ok;
}

/* What a check has learnt of one file. */
struct checked_file {
    bool is_checked[UINT8_MAX + 1];
    bool has_searched;
    struct bytes blank;
    bool is_blank[UINT8_MAX + 1];
};

static bool check_step(struct card *card, const struct sim_file *file, struct checked_file *checked,
                       const struct plan_step *step, struct error *err)
{
    if (!checked->has_searched && ef_looks_unused(step->old_bytes)) {
        checked->has_searched = true;
        checked->blank = step->old_bytes;
        if (!ef_search(card, file, checked->blank, checked->is_blank, err))
            return false;
    }
    if (checked->is_blank[step->record] && bytes_equal(step->old_bytes, checked->blank))
        return true;
    bool holds_old_bytes;
    if (!ef_holds(card, file, step->record, step->old_bytes, &holds_old_bytes, err))
        return false;
    return holds_old_bytes ||
           error_set(err, ERROR_CARD_CHANGED, "record %zu of %s has changed since it was read", step->record,
                     step->path);
}

static bool check_steps(struct arena *mem, struct card *card, const struct snapshot *snapshot,
                        const struct plan *plan, struct error *err)
{
    struct map files = { 0 };
    LIST_FOR_EACH (const struct plan_step, step, plan) {
        struct checked_file *checked = map_get(&files, step->path);
        if (!checked) {
            checked = ARENA_NEW(mem, struct checked_file, 1);
            checked->has_searched = plan->count < LONG_PLAN;
            map_put(mem, &files, step->path, checked);
        }
        /* A later step on the same record starts from the earlier one's bytes. */
        if (!checked->is_checked[step->record] &&
            !check_step(card, snapshot_find(snapshot, step->path), checked, step, err))
            return false;
        checked->is_checked[step->record] = true;
    }
    return true;
}

bool card_check_plan(struct card *card, const struct snapshot *snapshot, const struct plan *plan,
                     struct error *err)
{
    struct arena mem = { 0 };
    bool ok = vet_plan(snapshot, plan, err) && check_steps(&mem, card, snapshot, plan, err);
    arena_release(&mem);
    return ok;
}

/* Whatever a failed memory leaves in a record would pass for a phone's edit, so the old bytes go back if they
 * can. */
static bool write_step(struct card *card, const struct sim_file *file, const struct plan_step *step,
                       struct error *err)
{
    struct error again;
    if (ef_write_record(card, file, step->record, step->new_bytes, err))
        return true;
    if (err->kind == ERROR_CARD_REFUSED && status_of_word(err->status_word) == STATUS_MEMORY_FAULT)
        ef_write_record(card, file, step->record, step->old_bytes, &again);
    return false;
}

bool card_apply(struct card *card, const struct snapshot *snapshot, const struct plan *plan,
                size_t *steps_done, struct error *err)
{
    *steps_done = 0;
    if (!vet_plan(snapshot, plan, err))
        return false;
    LIST_FOR_EACH (const struct plan_step, step, plan) {
        if (!card_report_progress(card, CARD_WRITING, *steps_done, plan->count, err) ||
            !write_step(card, snapshot_find(snapshot, step->path), step, err))
            return false;
        ++*steps_done;
    }
    return true;
}
