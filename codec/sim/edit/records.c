#include "codec/sim/edit/records.h"

#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "codec/sim/alpha.h"
#include "codec/sim/name.h"

static size_t last_record(const struct sim_file *file)
{
    return size_min(file->record_count, MOST_RECORDS);
}

void record_write(struct editor *editor, struct sim_file *file, size_t record, struct bytes content)
{
    struct buffer padded = { .mem = editor->book->mem };
    buffer_add(&padded, content);
    buffer_pad(&padded, file->record_len, 0xFF);
    plan_write(padded.mem, &editor->plan, file, record, buffer_bytes(&padded));
}

void record_blank(struct editor *editor, struct record_ref ref)
{
    if (ref.file)
        record_write(editor, ref.file, ref.record,
                     file_role_blank(editor->book->mem, ref.role, ref.file->record_len));
}

void editor_free_if_unused(struct editor *editor, struct record_ref ref)
{
    struct bytes content = sim_file_record(ref.file, ref.record);
    bool is_free = ref.role == ROLE_EXT1 ? extension_is_free(content) : bytes_all(content, 0xFF);
    if (!is_free && !phonebook_is_in_use(editor->book, ref.file, ref.record))
        record_blank(editor, ref);
}

static bool is_spare(const struct editor *editor, const struct sim_file *file, size_t record)
{
    LIST_FOR_EACH (const struct record_ref, ref, &editor->reserved)
        if (ref->file == file && ref->record == record)
            return false;
    return !phonebook_is_in_use(editor->book, file, record);
}

/* Free records first. Only then those that careless writers have leaked, which is the "purge" of
 * TS 51.011. */
static struct record_numbers find_spare_extensions(const struct editor *editor, const struct sim_file *file)
{
    struct record_numbers spare = { 0 };
    for (size_t record = 1; record <= last_record(file); record++)
        if (is_spare(editor, file, record) && extension_is_free(sim_file_record(file, record)))
            *LIST_PUSH(editor->book->mem, &spare) = (uint8_t)record;
    for (size_t record = 1; !editor->book->layout->has_unseen_sharers && record <= last_record(file);
         record++)
        if (is_spare(editor, file, record) && !extension_is_free(sim_file_record(file, record)))
            *LIST_PUSH(editor->book->mem, &spare) = (uint8_t)record;
    return spare;
}

enum shortfall records_add_number(struct editor *editor, const struct file_set *set, const char *text,
                                  const struct number *old, struct bytes *field)
{
    struct arena *mem = editor->book->mem;
    struct sim_file *file = set->files[ROLE_EXT1];
    size_t needed = number_extension_count(text);
    if (needed > (file ? last_record(file) : 0))
        return SHORTFALL_TOO_LONG;
    struct record_numbers spare =
        needed > 0 ? find_spare_extensions(editor, file) : (struct record_numbers){ 0 };
    if (needed > spare.count)
        return SHORTFALL_NO_ROOM;
    uint8_t next = old->fault == NUMBER_SOUND ? old->subaddress : NO_RECORD;
    for (size_t index = needed; index-- > 0;) {
        record_write(editor, file, spare.items[index],
                     number_encode_extension(mem, text, index, next, file->record_len));
        next = spare.items[index];
        *LIST_PUSH(mem, &editor->reserved) = (struct record_ref){ file, ROLE_EXT1, next };
    }
    *field = number_encode(mem, text, old, next);
    return SHORTFALL_NONE;
}

/* A label that no entry uses is not ours to overwrite: it may be the issuer's, or a group that is still
 * empty. */
enum shortfall records_add_label(struct editor *editor, const struct file_set *set, enum file_role role,
                                 const char *text, uint8_t *record)
{
    struct arena *mem = editor->book->mem;
    struct sim_file *file = set->files[role];
    if (!file)
        return SHORTFALL_NO_PLACE;
    const char *label = name_shorten(mem, name_clean(mem, text), file->record_len, 1);
    struct bytes encoded;
    if (label[0] == '\0' || !alpha_encode(mem, label, file->record_len, &encoded))
        return SHORTFALL_CHARACTERS;
    size_t blank = 0;
    for (size_t number = 1; number <= last_record(file); number++) {
        const char *stored;
        if (!alpha_decode(mem, sim_file_record(file, number), &stored))
            continue;
        if ((role == ROLE_AAS ? strcasecmp(stored, label) : strcmp(stored, label)) == 0) {
            *record = (uint8_t)number;
            return SHORTFALL_NONE;
        }
        if (blank == 0 && stored[0] == '\0' && is_spare(editor, file, number))
            blank = number;
    }
    if (blank == 0)
        return SHORTFALL_NO_ROOM;
    record_write(editor, file, blank, encoded);
    *record = (uint8_t)blank;
    return SHORTFALL_NONE;
}

uint8_t records_find_blank(struct editor *editor, const struct field_file *field)
{
    size_t leaked = 0;
    for (size_t record = 1; record <= last_record(field->file); record++) {
        if (!is_spare(editor, field->file, record))
            continue;
        if (field_record_is_blank(field, record))
            return (uint8_t)record;
        leaked = leaked ? leaked : record;
    }
    /* Blank before anything points to it, or a tear would show the old value as the new owner's. */
    record_blank(editor, (struct record_ref){ field->file, field->role, (uint8_t)leaked });
    return (uint8_t)leaked;
}

bool records_can_point(const struct slot *slot, const struct field_file *field)
{
    return field->iap_index < sim_file_record(slot->set->files[ROLE_IAP], slot->record).len;
}

static bool has_last_pointer(const struct editor *editor, const struct slot *slot,
                             const struct field_file *field)
{
    LIST_FOR_EACH (const struct slot, other, &editor->book->slots)
        if (other != slot && other->set == slot->set && slot_pointer(other, field) != NO_RECORD)
            return false;
    return true;
}

/* A file without any pointer is read by its back links, which would bring back what phones have deleted by
 * clearing the pointer alone. */
static void purge(struct editor *editor, const struct field_file *field)
{
    for (size_t record = 1; record <= last_record(field->file); record++)
        if (is_spare(editor, field->file, record) && !field_record_is_blank(field, record))
            record_blank(editor, (struct record_ref){ field->file, field->role, (uint8_t)record });
}

void records_write_pointers(struct editor *editor, const struct slot *slot, const uint8_t *records)
{
    struct sim_file *iap = slot->set->files[ROLE_IAP];
    if (!iap)
        return;
    struct bytes old = sim_file_record(iap, slot->record);
    uint8_t *pointers = (uint8_t *)arena_text(editor->book->mem, old); /* bytes that are not ours stay */
    for (size_t i = 0; i < slot->set->fields.count; i++) {
        const struct field_file *field = &slot->set->fields.items[i];
        uint8_t pointer = records[i] ? records[i] : NO_RECORD;
        if (field->type != LINK_BY_IAP || !records_can_point(slot, field) ||
            slot_pointer(slot, field) == pointer)
            continue;
        if (pointer == NO_RECORD && has_last_pointer(editor, slot, field))
            purge(editor, field);
        pointers[field->iap_index] = pointer;
    }
    record_write(editor, iap, slot->record, (struct bytes){ pointers, old.len });
}
