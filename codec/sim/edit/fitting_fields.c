/* What a slot holds beside its master record: further numbers, second names, addresses, URIs and groups. */
#include "codec/sim/edit/fitting.h"

#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "codec/sim/alpha.h"
#include "codec/sim/edit/records.h"
#include "codec/sim/name.h"
#include "codec/sim/value.h"

enum {
    NO_LABEL = 0x00
};

static const struct field_file *file_at(const struct fitting *fitting, size_t index)
{
    return &fitting->slot->set->fields.items[index];
}

static const struct field *current_field(const struct fitting *fitting, size_t index)
{
    return entry_at(&fitting->slot->entry, file_at(fitting, index)->kind, file_at(fitting, index)->place);
}

static struct bytes current_body(const struct fitting *fitting, size_t index)
{
    const struct field_file *file = file_at(fitting, index);
    struct bytes record = sim_file_record(file->file, fitting->slot->field_records[index]);
    return arena_copy(fitting->editor->book->mem, bytes_slice(record, 0, file->body_len));
}

static bool is_writable(const struct fitting *fitting, size_t index)
{
    const struct field_file *file = file_at(fitting, index);
    if (field_is_locked(current_field(fitting, index)))
        return false;
    return file->type == LINK_BY_IAP ? records_can_point(fitting->slot, file)
                                     : fitting->slot->record <= file->file->record_count;
}

static uint8_t fit_label(struct fitting *fitting, size_t index, const char *label)
{
    struct arena *mem = fitting->editor->book->mem;
    const struct field *current = current_field(fitting, index);
    if (current && strcasecmp(name_clean(mem, current->label), name_clean(mem, label)) == 0)
        return current_body(fitting, index).data[0];
    uint8_t record = NO_LABEL;
    enum shortfall shortfall = SHORTFALL_NONE;
    if (label[0] != '\0')
        shortfall = records_add_label(fitting->editor, fitting->slot->set, ROLE_AAS, label, &record);
    if (shortfall != SHORTFALL_NONE)
        fitting_note(fitting, FIELD_LABEL, label, shortfall);
    return record;
}

static enum shortfall encode_extra_number(struct fitting *fitting, size_t index, const struct field *wanted,
                                          struct bytes *body)
{
    struct bytes old = current_field(fitting, index) ? current_body(fitting, index) : (struct bytes){ 0 };
    struct bytes number;
    enum shortfall shortfall =
        fitting_number(fitting, wanted->value, bytes_slice(old, 1, NUMBER_LEN), &number);
    if (shortfall != SHORTFALL_NONE)
        return shortfall;
    struct buffer composed = { .mem = fitting->editor->book->mem };
    buffer_add_byte(&composed, fit_label(fitting, index, wanted->label));
    buffer_add(&composed, number);
    buffer_add(&composed, bytes_slice(old, 1 + NUMBER_LEN, old.len));
    *body = buffer_bytes(&composed);
    return SHORTFALL_NONE;
}

static enum shortfall encode_nickname(struct fitting *fitting, const char *wanted, size_t size,
                                      struct bytes *body)
{
    struct arena *mem = fitting->editor->book->mem;
    const char *name = name_shorten(mem, name_clean(mem, wanted), size, 1);
    if (name[0] == '\0' || !alpha_encode(mem, name, size, body))
        return SHORTFALL_CHARACTERS;
    fitting_note_cut(fitting, FIELD_NICKNAME, name, wanted);
    return SHORTFALL_NONE;
}

static enum shortfall encode(struct fitting *fitting, size_t index, const struct field *wanted,
                             struct bytes *body)
{
    struct arena *mem = fitting->editor->book->mem;
    const struct field_file *file = file_at(fitting, index);
    if (file->kind == FIELD_EXTRA_NUMBER)
        return encode_extra_number(fitting, index, wanted, body);
    if (file->kind == FIELD_EMAIL)
        return email_encode(mem, wanted->value, file->body_len, body);
    if (file->kind == FIELD_URI)
        return uri_encode(mem, wanted->value, file->body_len, body);
    return encode_nickname(fitting, wanted->value, file->body_len, body);
}

static void keep(struct fitting *fitting, size_t index)
{
    fitting->records[index] = fitting->slot->field_records[index];
    fitting->bodies[index] = current_body(fitting, index);
}

/* Leaves a value where the entry already has it; only the label of a number may change. */
static bool keep_in_place(struct fitting *fitting, const struct field *wanted)
{
    struct arena *mem = fitting->editor->book->mem;
    for (size_t i = 0; i < fitting->slot->set->fields.count; i++) {
        const struct field *current = current_field(fitting, i);
        if (!current || fitting->records[i] || !field_kinds_agree(current->kind, wanted->kind))
            continue;
        if (wanted->kind == FIELD_NICKNAME
                ? !name_stands_for(mem, current->value, wanted->value, file_at(fitting, i)->body_len)
                : strcmp(current->value, wanted->value) != 0)
            continue;
        keep(fitting, i);
        fitting_note_cut(fitting, wanted->kind, current->value, wanted->value);
        if (current->kind == FIELD_EXTRA_NUMBER && is_writable(fitting, i))
            encode_extra_number(fitting, i, wanted, &fitting->bodies[i]);
        return true;
    }
    return false;
}

static enum shortfall try_place(struct fitting *fitting, size_t index, const struct field *wanted)
{
    const struct field_file *file = file_at(fitting, index);
    uint8_t record = file->type == LINK_BY_IAP ? fitting->slot->field_records[index] : fitting->slot->record;
    if (record == 0)
        record = records_find_blank(fitting->editor, file);
    enum shortfall shortfall =
        record ? encode(fitting, index, wanted, &fitting->bodies[index]) : SHORTFALL_NO_ROOM;
    if (shortfall == SHORTFALL_NONE)
        fitting->records[index] = record;
    return shortfall;
}

/* Why a number that has no place at all is not the one in the master record either. */
static enum shortfall why_not_main(const struct fitting *fitting, const char *number)
{
    const struct field *main = entry_find(fitting->wanted, FIELD_NUMBER, fitting->main_number);
    if (!number_is_valid(number))
        return SHORTFALL_CHARACTERS;
    if (number_extension_count(number) == 0 ||
        (main && main < entry_find(fitting->wanted, FIELD_NUMBER, number)))
        return SHORTFALL_NO_PLACE;
    return fitting->slot->set->files[ROLE_EXT1] ? SHORTFALL_NO_ROOM : SHORTFALL_TOO_LONG;
}

static void find_place(struct fitting *fitting, const struct field *wanted)
{
    bool is_number = field_kinds_agree(wanted->kind, FIELD_NUMBER);
    enum shortfall shortfall = is_number ? why_not_main(fitting, wanted->value) : SHORTFALL_NO_PLACE;
    for (size_t i = 0; i < fitting->slot->set->fields.count && shortfall != SHORTFALL_NONE; i++)
        if (field_kinds_agree(file_at(fitting, i)->kind, wanted->kind) && !fitting->records[i] &&
            is_writable(fitting, i))
            shortfall = try_place(fitting, i, wanted);
    if (shortfall != SHORTFALL_NONE)
        fitting_note(fitting, wanted->kind, wanted->value, shortfall);
}

static bool needs_field_file(const struct fitting *fitting, const struct field *wanted)
{
    if (fitting->slot->set->format != FORMAT_NUMBER || wanted->kind == FIELD_NAME ||
        wanted->kind == FIELD_GROUP)
        return false;
    return !field_kinds_agree(wanted->kind, FIELD_NUMBER) || strcmp(wanted->value, fitting->main_number) != 0;
}

void fitting_fields(struct fitting *fitting)
{
    struct arena *mem = fitting->editor->book->mem;
    size_t count = fitting->slot->set->fields.count;
    fitting->records = ARENA_NEW(mem, uint8_t, count);
    fitting->bodies = ARENA_NEW(mem, struct bytes, count);
    struct entry unplaced = { 0 };
    LIST_FOR_EACH (const struct field, wanted, fitting->wanted)
        if (needs_field_file(fitting, wanted) && !keep_in_place(fitting, wanted))
            *LIST_PUSH(mem, &unplaced) = *wanted;
    LIST_FOR_EACH (const struct field, wanted, &unplaced)
        find_place(fitting, wanted);
    for (size_t i = 0; i < count; i++)
        if (!is_writable(fitting, i))
            keep(fitting, i);
}

/* `groups` is the EF_GRP record in the making, in which the groups that stay are already set. */
static void join_group(struct fitting *fitting, const char *name, uint8_t *groups, size_t len)
{
    const struct file_set *set = fitting->slot->set;
    uint8_t *place = len > 0 ? memchr(groups, 0, len) : NULL;
    uint8_t record = 0;
    enum shortfall shortfall =
        place ? records_add_label(fitting->editor, set, ROLE_GAS, name, &record) : SHORTFALL_NO_PLACE;
    if (shortfall != SHORTFALL_NONE) {
        fitting_note(fitting, FIELD_GROUP, name, shortfall);
        return;
    }
    const char *stored = "";
    alpha_decode(fitting->editor->book->mem, sim_file_record(set->files[ROLE_GAS], record), &stored);
    fitting_note_cut(fitting, FIELD_GROUP, stored, name);
    if (place && !memchr(groups, record, len))
        *place = record;
}

static bool stay_in_group(struct fitting *fitting, const char *name, struct bytes old, uint8_t *groups)
{
    const struct sim_file *gas = fitting->slot->set->files[ROLE_GAS];
    LIST_FOR_EACH (const struct field, current, &fitting->slot->entry) {
        if (current->kind == FIELD_GROUP &&
            name_stands_for(fitting->editor->book->mem, current->value, name, gas->record_len)) {
            groups[current->place] = old.data[current->place];
            fitting_note_cut(fitting, FIELD_GROUP, current->value, name);
            return true;
        }
    }
    return false;
}

struct bytes fitting_groups(struct fitting *fitting)
{
    struct arena *mem = fitting->editor->book->mem;
    const struct slot *slot = fitting->slot;
    struct bytes old = sim_file_record(slot->set->files[ROLE_GRP], slot->record);
    uint8_t *groups = arena_alloc(mem, old.len, 1);
    /* A group whose name we cannot read is not ours to leave. */
    for (size_t place = 0; slot->state != SLOT_FREE && place < old.len; place++)
        if (old.data[place] != NO_RECORD && !entry_at(&slot->entry, FIELD_GROUP, (uint8_t)place))
            groups[place] = old.data[place];
    struct strings joined = { 0 };
    LIST_FOR_EACH (const struct field, wanted, fitting->wanted)
        if (wanted->kind == FIELD_GROUP && !stay_in_group(fitting, wanted->value, old, groups))
            strings_add(mem, &joined, wanted->value);
    for (size_t i = 0; i < joined.count; i++)
        join_group(fitting, joined.items[i], groups, old.len);
    /* Some cards mark "no group" with FF. */
    for (size_t place = 0; place < old.len; place++)
        groups[place] = groups[place] == 0 && old.data[place] == NO_RECORD ? NO_RECORD : groups[place];
    return (struct bytes){ groups, old.len };
}
