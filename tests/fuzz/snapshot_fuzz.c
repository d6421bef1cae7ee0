/* A whole card that has been scribbled on: it is inspected, then one of its books is edited. The edits must
 * leave every other entry as it was, and the plan must do to the card just what the editor did to its copy.
 */
#include "codec/sim/edit/editor.h"
#include "codec/sim/edit/restore.h"
#include "tests/fuzz/support/cards.h"
#include "tests/fuzz/support/fuzz.h"

enum {
    MOST_SCRIBBLES = 24,
    MOST_EDITS = 6,
    MOST_FIELDS = 8,
};

static struct entry draw_entry(struct arena *mem, struct bytes *input)
{
    struct entry entry = { 0 };
    for (size_t left = draw_below(input, MOST_FIELDS); left > 0; left--) {
        enum field_kind kind = (enum field_kind)draw_below(input, FIELD_LABEL);
        const char *value = draw_text(mem, input);
        const char *label = kind == FIELD_EXTRA_NUMBER ? draw_text(mem, input) : "";
        if (value[0] != '\0')
            entry_add(mem, &entry, kind, value)->label = label;
    }
    return entry;
}

static const char *entry_text(struct arena *mem, const struct entry *entry)
{
    struct strings fields = { 0 };
    LIST_FOR_EACH (const struct field, field, entry)
        strings_add(mem, &fields,
                    arena_printf(mem, "%s %u %s/%s", field_kind_name(field->kind), field->place, field->value,
                                 field->label));
    return strings_join(mem, &fields, ", ");
}

/* What decodes cleanly must stay. A broken link may well come to name a record that the edit has filled. */
static void must_keep_others(const struct phonebook *before, const struct phonebook *after, size_t edited)
{
    for (size_t i = 0; i < before->slots.count; i++) {
        const struct slot *slot = &before->slots.items[i];
        if (i != edited && slot->state == SLOT_USED && slot->warnings.count == 0)
            must_match_text(entry_text(before->mem, &after->slots.items[i].entry),
                            entry_text(before->mem, &slot->entry));
    }
}

static void edit(struct arena *mem, struct bytes *input, struct editor *editor)
{
    const struct layout *layout = editor->book->layout;
    const struct phonebook *before = phonebook_decode(mem, layout);
    size_t index = draw_below(input, editor->book->slots.count);
    struct slot *slot = &editor->book->slots.items[index];
    struct entry wanted = draw_entry(mem, input), shortfalls = { 0 };
    if (!phonebook_shows(editor->book, slot))
        slot = editor_free_slot(editor, slot->set->format);
    if (!slot)
        return;
    if (wanted.count == 0) {
        editor_erase(editor, slot);
        assert(slot->state == SLOT_FREE);
    } else if (editor_store(editor, slot, &wanted, &shortfalls)) {
        assert(phonebook_shows(editor->book, slot));
    }
    must_keep_others(before, phonebook_decode(mem, layout), (size_t)(slot - editor->book->slots.items));
}

static void must_restore(struct arena *mem, struct snapshot *card, const struct snapshot *saved)
{
    struct restoration restoration;
    struct error err = { 0 };
    if (may_fail(restore_plan(mem, card, saved, true, &restoration, &err), &err))
        plan_apply(&restoration.plan, restoration.plan.count, card);
}

void fuzz(struct arena *mem, struct bytes input)
{
    struct snapshot card = draw_profile(mem, &input).snapshot;
    for (size_t left = draw_below(&input, MOST_SCRIBBLES); left > 0; left--)
        draw_scribble(mem, &input, &card);
    must_inspect(mem, &card);

    struct snapshot saved = snapshot_copy(mem, &card), edited = snapshot_copy(mem, &card);
    struct layouts layouts = layouts_find(mem, &edited);
    const struct layout *layout =
        layouts.count > 0 ? &layouts.items[draw_below(&input, layouts.count)] : NULL;
    if (!layout || layout->kind == SIM_BOOK_ECC) /* which is never written */
        return;
    struct editor editor = { phonebook_decode(mem, layout) };
    for (size_t i = 0; i < MOST_EDITS && input.len > 0 && editor.book->slots.count > 0; i++)
        edit(mem, &input, &editor);
    struct plan plan = editor_finish(&editor);
    plan_apply(&plan, plan.count, &card);
    must_be_same_card(&card, &edited);
    must_restore(mem, &card, &saved);
}
