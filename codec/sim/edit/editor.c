#include "codec/sim/edit/editor.h"

#include "base/buffer.h"
#include "codec/sim/edit/fitting.h"
#include "codec/sim/edit/records.h"

static struct record_ref own_record(const struct slot *slot, enum file_role role)
{
    return (struct record_ref){ slot->set->files[role], role, slot->record };
}

/* Sets both things that EF_PBC says, and keeps its other bits. */
static void write_control(struct editor *editor, const struct slot *slot, bool is_modified, bool is_hidden)
{
    struct bytes old = sim_file_record(slot->set->files[ROLE_PBC], slot->record);
    if (old.len == 0 || (is_modified == slot->is_modified && is_hidden == slot->is_hidden))
        return;
    uint8_t *control = (uint8_t *)arena_text(editor->book->mem, old);
    control[0] = (uint8_t)((bytes_all(old, 0xFF) ? 0 : control[0] & ~PBC_MODIFIED) | is_modified);
    if (!is_hidden || !slot->is_hidden)
        control[1] = is_hidden ? editor->book->layout->hiding_usim : 0;
    record_write(editor, slot->set->files[ROLE_PBC], slot->record, (struct bytes){ control, old.len });
}

static void blank_field(struct editor *editor, const struct field_file *field, size_t record)
{
    if (!field_record_is_blank(field, record))
        record_blank(editor, (struct record_ref){ field->file, field->role, (uint8_t)record });
}

/* Everything that hangs on the slot, also what a careless writer left there: the next entry would
 * inherit it. */
static void clear_linked(struct editor *editor, const struct slot *slot)
{
    const struct field_files *fields = &slot->set->fields;
    for (size_t i = 0; i < fields->count; i++) {
        const struct field_file *field = &fields->items[i];
        blank_field(editor, field, field->type == LINK_BY_IAP ? slot->field_records[i] : slot->record);
        for (size_t record = 1; field->type == LINK_BY_IAP && record <= field->file->record_count; record++)
            if (back_link_names(editor->book, field, record, slot) &&
                !phonebook_is_in_use(editor->book, field->file, record))
                blank_field(editor, field, record);
    }
    records_write_pointers(editor, slot, ARENA_NEW(editor->book->mem, uint8_t, fields->count));
    if (!bytes_all(sim_file_record(slot->set->files[ROLE_GRP], slot->record), 0xFF))
        record_blank(editor, own_record(slot, ROLE_GRP));
}

/* Decodes the slot again, and frees the shared records of which it was the last user. */
static void settle(struct editor *editor, struct slot *slot)
{
    struct record_refs before = slot->uses;
    phonebook_refresh(editor->book, slot);
    LIST_FOR_EACH (const struct record_ref, ref, &before)
        if (file_role_is_shared(ref->role))
            editor_free_if_unused(editor, *ref);
    editor->reserved.count = 0;
}

void editor_erase(struct editor *editor, struct slot *slot)
{
    clear_linked(editor, slot);
    if (slot->state != SLOT_FREE) {
        record_blank(editor, own_record(slot, ROLE_ADN));
        editor->change_count++;
    }
    write_control(editor, slot, false, false); /* last: a hidden entry must not show meanwhile */
    settle(editor, slot);
}

/* An entry that is written again, once there is room for the rest of it, is still one change. */
static void count_change(struct editor *editor, const struct slot *slot, bool is_new)
{
    const char *key = arena_printf(editor->book->mem, "%u", slot->id);
    editor->change_count += is_new || !map_get(&editor->counted, key);
    map_put(editor->book->mem, &editor->counted, key, editor);
}

/* Entries found by back links alone would lose their values to the first pointer that we write, so then all
 * get theirs. */
static void restore_pointers(struct editor *editor, const struct file_set *set)
{
    struct unlinked_files still = { 0 };
    bool is_needed = false;
    for (size_t i = 0; i < editor->book->unlinked.count; i++) {
        const struct field_file *field = editor->book->unlinked.items[i];
        const struct sim_file *iap = set->files[ROLE_IAP];
        if (field == file_set_field(set, field->kind, field->place) && iap &&
            field->iap_index < iap->record_len)
            is_needed = true;
        else
            *LIST_PUSH(editor->book->mem, &still) = field;
    }
    LIST_FOR_EACH (const struct slot, slot, &editor->book->slots)
        if (is_needed && slot->set == set && slot->state != SLOT_FREE)
            records_write_pointers(editor, slot, slot->field_records);
    editor->book->unlinked = still;
}

static void write_field(struct editor *editor, const struct fitting *fitting, size_t index)
{
    const struct slot *slot = fitting->slot;
    const struct field_file *field = &slot->set->fields.items[index];
    struct bytes old = sim_file_record(field->file, fitting->records[index]);
    struct buffer content = { .mem = editor->book->mem };
    buffer_add(&content, fitting->bodies[index]);
    buffer_pad(&content, field->body_len, 0xFF);
    if (bytes_start_with(old, buffer_bytes(&content)))
        return;
    if (field->type == LINK_BY_IAP) {
        uint8_t sfi = file_set_sfi(slot->set);
        buffer_add_byte(&content, sfi ? sfi : NO_RECORD);
        buffer_add_byte(&content, slot->record);
    }
    record_write(editor, field->file, fitting->records[index], buffer_bytes(&content));
}

static void write_fields(struct editor *editor, const struct fitting *fitting)
{
    const struct slot *slot = fitting->slot;
    const struct field_files *fields = &slot->set->fields;
    for (size_t i = 0; i < fields->count; i++)
        if (fitting->records[i] == 0)
            blank_field(editor, &fields->items[i], slot->field_records[i]);
    records_write_pointers(editor, slot, fitting->records);
    for (size_t i = 0; i < fields->count; i++)
        if (fitting->records[i] != 0)
            write_field(editor, fitting, i);
}

static void write_entry(struct editor *editor, struct fitting *fitting, struct slot *slot,
                        struct bytes master)
{
    bool is_new = slot->state == SLOT_FREE;
    if (is_new) {
        clear_linked(editor, slot);
        write_control(editor, slot, false, editor->book->layout->kind == SIM_BOOK_HIDDEN);
    }
    fitting_fields(fitting);
    struct bytes groups = fitting_groups(fitting);
    record_write(editor, slot->set->files[ROLE_ADN], slot->record, master);
    if (is_new) {
        slot->state = SLOT_USED;
        editor_assign_uid(editor, slot);
    }
    write_fields(editor, fitting);
    if (groups.len > 0)
        record_write(editor, slot->set->files[ROLE_GRP], slot->record, groups);
}

bool editor_store(struct editor *editor, struct slot *slot, const struct entry *wanted,
                  struct entry *shortfalls)
{
    struct fitting fitting = { .editor = editor, .slot = slot, .wanted = wanted, .shortfalls = shortfalls };
    size_t steps_before = editor->plan.count;
    bool is_new = slot->state == SLOT_FREE;
    struct bytes master;
    if (!fitting_master(&fitting, &master))
        return false;
    restore_pointers(editor, slot->set);
    write_entry(editor, &fitting, slot, master);
    settle(editor, slot);
    if (editor->plan.count == steps_before)
        return true;
    count_change(editor, slot, is_new);
    if (!is_new && !editor_has_sound_uid(editor, slot))
        editor_assign_uid(editor, slot);
    return true;
}

struct slot *editor_free_slot(const struct editor *editor, enum record_format format)
{
    bool needs_control = editor->book->layout->kind == SIM_BOOK_HIDDEN;
    LIST_FOR_EACH (struct slot, slot, &editor->book->slots)
        if (slot->state == SLOT_FREE && slot->set->format == format &&
            (!needs_control || sim_file_record(slot->set->files[ROLE_PBC], slot->record).len > 0))
            return slot;
    return NULL;
}

void editor_clear_modified(struct editor *editor, struct slot *slot)
{
    if (slot->is_modified && slot->state == SLOT_FREE)
        clear_linked(editor, slot);
    write_control(editor, slot, false, slot->is_hidden);
    editor->change_count += slot->is_modified;
    slot->is_modified = false;
}
