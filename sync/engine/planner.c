/* From the shadow to the card: deletions, then changes, then additions, so that each finds the room that
 * those before it have made. */
#include "sync/engine/model.h"

#include <string.h>

#include "sync/engine/journal.h"

struct planner {
    struct book_model *book;
    struct editor editor;
};

/* Journals what the steps since `first_step` have made of the tie's slot. */
static void journal(struct planner *planner, struct tie *tie, size_t first_step)
{
    if (planner->editor.plan.count == first_step)
        return;
    tie->planned = entry_as_known(planner->book->mem, &tie->slot->entry, &tie->agreed);
    tie->last_step = planner->editor.plan.count;
}

static void erase(struct planner *planner, struct tie *tie)
{
    size_t first_step = planner->editor.plan.count;
    editor_erase(&planner->editor, tie->slot);
    journal(planner, tie, first_step);
    tie->slot_id = tie->slot->id;
    tie->slot = NULL;
}

/* A field that an earlier edit in this plan changes, and a later one changes back, is in flux all
 * the same. */
static void forget_restored(struct arena *mem, struct tie *tie, const struct entry *meanwhile)
{
    struct entry steady = { 0 };
    LIST_FOR_EACH (const struct field, field, &tie->agreed)
        if (field_equal(field, entry_at(meanwhile, field->kind, field->place)) ||
            !field_equal(field, entry_at(&tie->planned, field->kind, field->place)))
            *LIST_PUSH(mem, &steady) = *field;
    tie->agreed = steady;
}

/* A number that moves within its entry keeps its chain, so no step names that; yet a tear in mid-move leaves
 * the chain to nobody. */
static void watch_kept_records(struct book_model *book, const struct record_refs *used_before)
{
    LIST_FOR_EACH (const struct record_ref, ref, used_before) {
        struct bytes content = arena_copy(book->mem, sim_file_record(ref->file, ref->record));
        *LIST_PUSH(book->mem, &book->watched) =
            (struct plan_step){ ref->file->path, ref->record, content, content };
    }
}

/* False if nothing of the part can be held. */
static bool store(struct planner *planner, struct tie *tie, const struct part *part, bool needs_uid)
{
    size_t first_step = planner->editor.plan.count;
    struct entry meanwhile = tie->planned;
    bool was_written = tie->last_step != 0;
    uint16_t uid = tie->slot->uid;
    struct record_refs used_before = tie->slot->uses;
    if (!editor_store(&planner->editor, tie->slot, &part->entry, &tie->member->shortfalls))
        return false;
    if (needs_uid && tie->slot->uid == uid)
        editor_assign_uid(&planner->editor, tie->slot);
    journal(planner, tie, first_step);
    if (tie->last_step > first_step)
        watch_kept_records(planner->book, &used_before);
    if (was_written)
        forget_restored(planner->book->mem, tie, &meanwhile);
    return true;
}

static bool can_serve(const struct book_model *book, const struct tie *tie, const struct part *part,
                      bool by_key)
{
    const struct slot *slot = tie->is_frozen ? phonebook_slot(book->phonebook, tie->slot_id) : tie->slot;
    const struct entry *held = tie->is_frozen ? &tie->agreed : slot ? &slot->entry : NULL;
    return slot && held && slot->set->format == part->format &&
           (!by_key || strcmp(entry_key(held, part->format), entry_key(&part->entry, part->format)) == 0);
}

static size_t part_count(const struct member *member)
{
    return member->is_live ? member->parts.count : 0;
}

/* Orders the ties so that tie i serves part i: one that has the part's number, else any, else a new one
 * without a slot. Those that serve nothing follow. */
static void assign_ties(struct book_model *book, struct member *member)
{
    struct ties spare = member->ties;
    size_t count = part_count(member);
    struct tie **chosen = ARENA_NEW(book->mem, struct tie *, count);
    for (int by_key = 1; by_key >= 0; by_key--) {
        for (size_t part = 0; part < count; part++) {
            for (size_t i = 0; i < spare.count && !chosen[part]; i++) {
                if (spare.items[i] && can_serve(book, spare.items[i], &member->parts.items[part], by_key)) {
                    chosen[part] = spare.items[i];
                    spare.items[i] = NULL;
                }
            }
        }
    }
    member->ties = (struct ties){ 0 };
    for (size_t part = 0; part < count; part++)
        if (chosen[part])
            *LIST_PUSH(book->mem, &member->ties) = chosen[part];
        else
            model_add_tie(book, member);
    for (size_t i = 0; i < spare.count; i++)
        if (spare.items[i])
            *LIST_PUSH(book->mem, &member->ties) = spare.items[i];
    for (size_t i = 0; i < member->ties.count; i++)
        member->ties.items[i]->part = i;
}

static void erase_surplus(struct planner *planner, struct member *member)
{
    assign_ties(planner->book, member);
    for (size_t i = part_count(member); i < member->ties.count; i++) {
        struct tie *tie = member->ties.items[i];
        struct slot *meant = phonebook_slot(planner->book->phonebook, tie->slot_id);
        if (tie->slot)
            erase(planner, tie);
        else if (tie->is_in_doubt && meant && meant->state == SLOT_FREE)
            editor_erase(&planner->editor, meant); /* what a torn plan left there */
    }
}

static void update(struct planner *planner, struct member *member)
{
    member->shortfalls = (struct entry){ 0 };
    for (size_t i = 0; i < part_count(member); i++) {
        struct tie *tie = member->ties.items[i];
        /* A tear between EF_ADN and EF_UID leaves the entry with the UID of the one before it. */
        bool needs_uid = tie->slot && tie->is_in_doubt && tie->last_step == 0 && tie->slot->uid != tie->uid &&
                         !planner->book->was_renumbering && !planner->editor.has_renumbered;
        if (tie->slot && !store(planner, tie, &member->parts.items[i], needs_uid))
            erase(planner, tie);
    }
}

/* Its other parts may be on the card, so that the contact does not count as overflow. */
static void note_part_without_slot(struct planner *planner, struct member *member, const struct part *part)
{
    const struct field *key = entry_at(&part->entry, key_kind(part->format), 0);
    if (key)
        entry_add(planner->book->mem, &member->shortfalls, key->kind, key->value)->shortfall =
            SHORTFALL_NO_ROOM;
}

static void add(struct planner *planner, struct member *member)
{
    for (size_t i = 0; i < part_count(member); i++) {
        struct tie *tie = member->ties.items[i];
        const struct part *part = &member->parts.items[i];
        if (tie->slot || tie->is_frozen || tie->last_step != 0)
            continue;
        tie->slot = editor_free_slot(&planner->editor, part->format);
        if (!tie->slot && member->parts.count > 1)
            note_part_without_slot(planner, member, part);
        if (tie->slot && !store(planner, tie, part, false))
            tie->slot = NULL;
    }
}

static void add_from_directory(struct planner *planner, struct member *member)
{
    if (member->is_from_directory)
        add(planner, member);
}

static void add_own(struct planner *planner, struct member *member)
{
    if (!member->is_from_directory)
        add(planner, member);
}

static void retry(struct planner *planner, struct member *member)
{
    LIST_FOR_EACH (const struct field, field, &member->shortfalls) {
        if (field->shortfall == SHORTFALL_NO_ROOM) {
            update(planner, member);
            add(planner, member);
            return;
        }
    }
}

static void for_each_unsettled(struct planner *planner, void (*step)(struct planner *, struct member *))
{
    for (size_t i = 0; i < planner->book->members.count; i++)
        if (!planner->book->members.items[i]->is_settled)
            step(planner, planner->book->members.items[i]);
}

/* Either content, if nothing points to it, is what our torn plan left behind. */
static void free_torn_record(struct planner *planner, const struct plan_step *step)
{
    struct record_ref ref = journal_shared_record(planner->book->phonebook->layout, step);
    struct bytes content = sim_file_record(ref.file, ref.record);
    if (ref.file && (bytes_equal(content, step->old_bytes) || bytes_equal(content, step->new_bytes)))
        editor_free_if_unused(&planner->editor, ref);
}

static void finish_renumbering(struct planner *planner)
{
    const struct phonebook *phonebook = planner->book->phonebook;
    uint32_t puid = sim_file_counter(phonebook->layout->puid);
    LIST_FOR_EACH (const struct slot, slot, &phonebook->slots) {
        if (slot->state != SLOT_FREE && (slot->uid > puid || !editor_has_sound_uid(&planner->editor, slot))) {
            editor_renumber(&planner->editor);
            return;
        }
    }
}

/* The counters go before the steps that the ties have noted. */
static void finish(struct planner *planner)
{
    struct book_model *book = planner->book;
    book->plan = editor_finish(&planner->editor);
    book->is_renumbering = planner->editor.has_renumbered;
    for (size_t i = 0; i < book->members.count; i++) {
        struct member *member = book->members.items[i];
        bool is_frozen = false;
        for (size_t k = 0; k < member->ties.count; k++) {
            struct tie *tie = member->ties.items[k];
            tie->last_step += tie->last_step ? book->plan.count - planner->editor.plan.count : 0;
            tie->is_in_doubt &= tie->is_frozen;
            is_frozen |= tie->is_frozen;
        }
        if (member->is_settled || is_frozen)
            continue;
        if (member->is_live && !member->contact.is_group)
            member->digest = model_project(book, member);
        member->is_settled = true;
    }
}

void planner_run(struct book_model *book)
{
    struct planner planner = { book, { .book = book->phonebook } };
    if (book->was_renumbering)
        finish_renumbering(&planner);
    LIST_FOR_EACH (struct slot, slot, &book->phonebook->slots)
        if (slot->is_hidden == (book->phonebook->layout->kind == SIM_BOOK_HIDDEN))
            editor_clear_modified(&planner.editor, slot);
    for_each_unsettled(&planner, erase_surplus);
    for_each_unsettled(&planner, update);
    for_each_unsettled(&planner, add_from_directory);
    for_each_unsettled(&planner, add_own);
    LIST_FOR_EACH (const struct plan_step, step, &book->watched)
        free_torn_record(&planner, step);
    /* A change may free the very records that it, or an earlier one, went without. A round fills room and
     * keeps what is in place, so the rounds come to an end. */
    for (size_t steps = 0; steps != planner.editor.plan.count;) {
        steps = planner.editor.plan.count;
        for_each_unsettled(&planner, retry);
    }
    finish(&planner);
}
