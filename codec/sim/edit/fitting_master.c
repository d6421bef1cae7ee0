/* The master record of a slot: its name with its number, URI or note. */
#include "codec/sim/edit/fitting.h"

#include <string.h>

#include "base/buffer.h"
#include "codec/sim/alpha.h"
#include "codec/sim/edit/records.h"
#include "codec/sim/name.h"
#include "codec/sim/value.h"

void fitting_note(struct fitting *fitting, enum field_kind kind, const char *value, enum shortfall shortfall)
{
    entry_add(fitting->editor->book->mem, fitting->shortfalls, kind, value)->shortfall = shortfall;
}

void fitting_note_cut(struct fitting *fitting, enum field_kind kind, const char *stored, const char *wanted)
{
    struct arena *mem = fitting->editor->book->mem;
    if (strcmp(stored, wanted) == 0)
        return;
    if (strcmp(name_clean(mem, stored), name_clean(mem, wanted)) != 0)
        fitting_note(fitting, kind, wanted, SHORTFALL_SHORTENED);
    else if (name_has_unwritable(wanted))
        fitting_note(fitting, kind, wanted, SHORTFALL_CHARACTERS);
}

bool field_is_locked(const struct field *field)
{
    return field && field->is_damaged && field->value[0] == '\0';
}

static struct bytes master_part(const struct slot *slot, size_t offset, size_t len)
{
    struct bytes record = sim_file_record(slot->set->files[ROLE_ADN], slot->record);
    return slot->state == SLOT_FREE ? (struct bytes){ 0 } : bytes_slice(record, offset, len);
}

/* The bytes of a number that the entry already has. The master record is still as it was. */
static struct bytes bytes_of_number(const struct slot *slot, const struct field *number)
{
    if (number->kind == FIELD_NUMBER)
        return master_part(slot, slot->set->name_len, NUMBER_LEN);
    const struct field_file *field = file_set_field(slot->set, number->kind, number->place);
    uint8_t record = slot->field_records[field - slot->set->fields.items];
    return bytes_slice(sim_file_record(field->file, record), 1, NUMBER_LEN);
}

enum shortfall fitting_number(struct fitting *fitting, const char *text, struct bytes replaced,
                              struct bytes *field)
{
    struct arena *mem = fitting->editor->book->mem;
    const struct slot *slot = fitting->slot;
    struct number old = number_decode(mem, replaced, slot->set->files[ROLE_EXT1]);
    const struct field *same = entry_find(&slot->entry, FIELD_NUMBER, text);
    if (same) { /* it stays or moves, with its attributes and its chain */
        *field = arena_copy(mem, strcmp(old.text, text) == 0 ? replaced : bytes_of_number(slot, same));
        return SHORTFALL_NONE;
    }
    if (!number_is_valid(text))
        return SHORTFALL_CHARACTERS;
    if (entry_find(fitting->wanted, FIELD_NUMBER, old.text)) /* its attributes move with it */
        old = number_decode(mem, (struct bytes){ 0 }, NULL);
    return records_add_number(fitting->editor, slot->set, text, &old, field);
}

/* The first wanted number that can be stored. fitting_fields reports on the others. */
static struct bytes fit_main_number(struct fitting *fitting)
{
    struct bytes old = master_part(fitting->slot, fitting->slot->set->name_len, NUMBER_LEN);
    const struct field *current = entry_at(&fitting->slot->entry, FIELD_NUMBER, 0);
    if (field_is_locked(current))
        return old;
    LIST_FOR_EACH (const struct field, number, fitting->wanted) {
        struct bytes field;
        if (field_kinds_agree(number->kind, FIELD_NUMBER) &&
            fitting_number(fitting, number->value, old, &field) == SHORTFALL_NONE) {
            fitting->main_number = number->value;
            return field;
        }
    }
    return current ? (struct bytes){ 0 } : old;
}

static bool is_name_taken(const struct fitting *fitting, const char *name)
{
    LIST_FOR_EACH (const struct slot, other, &fitting->editor->book->slots)
        if (other != fitting->slot && strcmp(entry_value(&other->entry, FIELD_NAME), name) == 0)
            return true;
    return false;
}

/* The name cut to `size`, and marked if another entry already reads the same. */
static const char *choose_name(struct fitting *fitting, struct tagged_name wanted, size_t size)
{
    struct editor *editor = fitting->editor;
    struct arena *mem = editor->book->mem;
    const char *name = name_shorten_tagged(mem, wanted, size, 1);
    bool is_whole = strlen(name) == strlen(wanted.clean) + strlen(wanted.tag);
    if (is_whole || name[0] == '\0' || !is_name_taken(fitting, name))
        return name;
    unsigned *ordinal = map_get(&editor->ordinals, name);
    if (!ordinal) {
        ordinal = ARENA_NEW(mem, unsigned, 1);
        *ordinal = 1;
        map_put(mem, &editor->ordinals, name, ordinal);
    }
    const char *marked;
    do
        marked = name_shorten_tagged(mem, wanted, size, ++*ordinal);
    while (marked[0] != '\0' && is_name_taken(fitting, marked));
    return marked[0] != '\0' ? marked : name;
}

/* An alpha field of `size` bytes; `old` is the present one, if it is of that size. */
static struct bytes fit_name(struct fitting *fitting, struct bytes old, size_t size)
{
    struct arena *mem = fitting->editor->book->mem;
    const char *wanted = entry_value(fitting->wanted, FIELD_NAME);
    struct tagged_name tagged = entry_name(mem, fitting->wanted);
    const struct field *current = entry_at(&fitting->slot->entry, FIELD_NAME, 0);
    /* An entry without a name is served under its number, which is no reason to give it one. */
    if (old.len > 0 && !current && strcmp(wanted, fitting->main_number) == 0)
        return old;
    bool stays = old.len > 0 && current &&
                 (field_is_locked(current) || name_stands_for_tagged(mem, current->value, tagged, size));
    const char *name = stays ? current->value : choose_name(fitting, tagged, size);
    fitting_note_cut(fitting, FIELD_NAME, name, arena_printf(mem, "%s%s", wanted, tagged.tag));
    struct bytes field = old;
    if (!stays)
        alpha_encode(mem, name, size, &field);
    return field;
}

static bool fit_dialling_number(struct fitting *fitting, struct buffer *record)
{
    const struct slot *slot = fitting->slot;
    size_t name_len = slot->set->name_len;
    struct bytes number = fit_main_number(fitting);
    struct bytes name = fit_name(fitting, master_part(slot, 0, name_len), name_len);
    buffer_add(record, name);
    buffer_add(record, number);
    buffer_pad(record, name_len + NUMBER_LEN, 0xFF);
    buffer_add(record, master_part(slot, name_len + NUMBER_LEN, SIZE_MAX));
    const char *text = "";
    alpha_decode(record->mem, name, &text);
    return text[0] != '\0' || fitting->main_number[0] != '\0';
}

static bool fit_uri(struct fitting *fitting, struct buffer *record, size_t size)
{
    const char *uri = entry_value(fitting->wanted, FIELD_URI);
    if (uri[0] == '\0')
        return false;
    struct bytes object;
    enum shortfall shortfall = uri_encode(record->mem, uri, size, &object);
    if (shortfall != SHORTFALL_NONE) {
        fitting_note(fitting, FIELD_URI, uri, shortfall);
        return false;
    }
    bool is_same = bytes_start_with(master_part(fitting->slot, 0, size), object);
    buffer_add(record, object);
    buffer_add(record, fit_name(fitting, master_part(fitting->slot, object.len, is_same ? size : 0),
                                size - object.len));
    return true;
}

/* A medical note that is cut may say the opposite, so it is stored whole or not at all. */
static bool fit_free_format(struct fitting *fitting, struct buffer *record, size_t size)
{
    const char *label = entry_value(fitting->wanted, FIELD_NAME);
    const char *note = entry_value(fitting->wanted, FIELD_NOTE);
    if (name_clean(record->mem, label)[0] == '\0' && note[0] == '\0')
        return false;
    const struct entry *current = &fitting->slot->entry;
    struct bytes content = master_part(fitting->slot, 0, size);
    enum shortfall shortfall = SHORTFALL_NONE;
    if (strcmp(entry_value(current, FIELD_NAME), label) != 0 ||
        strcmp(entry_value(current, FIELD_NOTE), note) != 0)
        shortfall = free_format_encode(record->mem, name_clean(record->mem, label), note, size, &content);
    if (shortfall != SHORTFALL_NONE)
        fitting_note(fitting, FIELD_NOTE, note, shortfall);
    buffer_add(record, content);
    return shortfall == SHORTFALL_NONE;
}

bool fitting_master(struct fitting *fitting, struct bytes *record)
{
    const struct file_set *set = fitting->slot->set;
    struct buffer composed = { .mem = fitting->editor->book->mem };
    bool is_held = false;
    fitting->main_number = "";
    if (set->format == FORMAT_NUMBER)
        is_held = fit_dialling_number(fitting, &composed);
    else if (set->format == FORMAT_URI)
        is_held = fit_uri(fitting, &composed, set->files[ROLE_ADN]->record_len);
    else if (set->format == FORMAT_FREE)
        is_held = fit_free_format(fitting, &composed, set->files[ROLE_ADN]->record_len);
    *record = buffer_bytes(&composed);
    return is_held;
}
