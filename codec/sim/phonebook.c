#include "codec/sim/phonebook.h"

#include "codec/sim/number.h"
#include "codec/sim/slot.h"

static struct file_usage *find_usage(const struct phonebook *book, const struct sim_file *file)
{
    for (size_t i = 0; i < book->usages.count; i++)
        if (book->usages.items[i]->file == file)
            return book->usages.items[i];
    return NULL;
}

static uint16_t *users_of(struct phonebook *book, const struct sim_file *file, uint8_t record)
{
    struct file_usage *usage = find_usage(book, file);
    if (!usage) {
        usage = *LIST_PUSH(book->mem, &book->usages) = ARENA_NEW(book->mem, struct file_usage, 1);
        usage->file = file;
    }
    return &usage->users[record];
}

bool phonebook_is_in_use(const struct phonebook *book, const struct sim_file *file, size_t record)
{
    const struct file_usage *usage = find_usage(book, file);
    return usage && record <= UINT8_MAX && usage->users[record] > 0;
}

bool field_record_is_blank(const struct field_file *field, size_t record)
{
    struct bytes body = bytes_slice(sim_file_record(field->file, record), 0, field->body_len);
    return bytes_all(body, 0x00) || body.data[0] == 0xFF;
}

static bool is_sfi_of(const struct file_set *set, uint8_t sfi)
{
    return sfi != 0 && sfi == file_set_sfi(set);
}

static struct bytes back_link_of(const struct field_file *field, size_t record)
{
    return bytes_slice(sim_file_record(field->file, record), field->body_len, BACK_LINK_LEN);
}

bool back_link_names(const struct phonebook *book, const struct field_file *field, size_t record,
                     const struct slot *slot)
{
    struct bytes link = back_link_of(field, record);
    if (link.len < BACK_LINK_LEN || link.data[1] != slot->record)
        return false;
    if (is_sfi_of(slot->set, link.data[0]))
        return true;
    /* Writers get the SFI wrong, so it counts only where it names another set that shares this file. */
    LIST_FOR_EACH (const struct file_set, other, &book->layout->sets) {
        const struct field_file *twin = file_set_field(other, field->kind, field->place);
        if (twin && twin->file == field->file && is_sfi_of(other, link.data[0]))
            return false;
    }
    return true;
}

uint8_t slot_pointer(const struct slot *slot, const struct field_file *field)
{
    struct bytes pointers = sim_file_record(slot->set->files[ROLE_IAP], slot->record);
    uint8_t pointer = field->iap_index < pointers.len ? pointers.data[field->iap_index] : NO_RECORD;
    return pointer == 0 ? NO_RECORD : pointer;
}

bool phonebook_is_unlinked(const struct phonebook *book, const struct field_file *field)
{
    for (size_t i = 0; i < book->unlinked.count; i++)
        if (book->unlinked.items[i] == field)
            return true;
    return false;
}

static uint8_t find_by_back_link(const struct phonebook *book, const struct field_file *field,
                                 const struct slot *slot)
{
    for (size_t record = 1; record <= size_min(field->file->record_count, MOST_RECORDS); record++)
        if (!field_record_is_blank(field, record) && back_link_names(book, field, record, slot) &&
            !phonebook_is_in_use(book, field->file, record))
            return (uint8_t)record;
    return 0;
}

static uint8_t find_by_pointer(const struct phonebook *book, const struct field_file *field,
                               const struct slot *slot)
{
    uint8_t record = slot_pointer(slot, field);
    struct bytes link = back_link_of(field, record);
    if (record == NO_RECORD || link.len == 0)
        return 0;
    if (!field_record_is_blank(field, record) && back_link_names(book, field, record, slot))
        return record;
    /* After a tear the pointer may lead to a record that a phone has since given to another entry. A record
     * that names no entry at all goes to the first that points to it. */
    bool is_unclaimed =
        field_record_is_blank(field, record) || link.data[1] == NO_RECORD || link.data[1] == 0;
    return is_unclaimed && !phonebook_is_in_use(book, field->file, record) ? record : 0;
}

static uint8_t find_field_record(const struct phonebook *book, const struct field_file *field,
                                 const struct slot *slot)
{
    if (field->type == LINK_BY_RECORD_NUMBER)
        return slot->record <= field->file->record_count ? slot->record : 0;
    bool is_past_iap = sim_file_record(slot->set->files[ROLE_IAP], slot->record).len == 0;
    return is_past_iap || phonebook_is_unlinked(book, field) ? find_by_back_link(book, field, slot)
                                                             : find_by_pointer(book, field, slot);
}

static void decode_linked(struct phonebook *book, struct slot *slot)
{
    const struct field_files *fields = &slot->set->fields;
    slot->field_records = ARENA_NEW(book->mem, uint8_t, fields->count);
    if (slot->state == SLOT_FREE)
        return;
    for (size_t i = 0; i < fields->count; i++)
        slot->field_records[i] = find_field_record(book, &fields->items[i], slot);
    slot_decode_fields(book->mem, slot);
    LIST_FOR_EACH (const struct record_ref, use, &slot->uses)
        ++*users_of(book, use->file, use->record);
}

void phonebook_refresh(struct phonebook *book, struct slot *slot)
{
    LIST_FOR_EACH (const struct record_ref, use, &slot->uses)
        --*users_of(book, use->file, use->record);
    *slot = (struct slot){ .id = slot->id, .set = slot->set, .record = slot->record };
    slot_decode_master(book->mem, slot);
    decode_linked(book, slot);
}

/* EF_IAP is missing, too short for this file, or has not one pointer into it although records link back. */
static bool lacks_pointers(const struct phonebook *book, const struct file_set *set,
                           const struct field_file *field)
{
    const struct sim_file *iap = set->files[ROLE_IAP];
    if (!iap || field->iap_index >= iap->record_len)
        return true;
    LIST_FOR_EACH (const struct slot, slot, &book->slots)
        if (slot->set == set && slot_pointer(slot, field) != NO_RECORD)
            return false;
    for (size_t record = 1; record <= field->file->record_count; record++) {
        uint16_t id = slot_id_of(set->number, back_link_of(field, record).data[1]);
        const struct slot *slot = field_record_is_blank(field, record) ? NULL : phonebook_slot(book, id);
        if (slot && slot->state != SLOT_FREE && back_link_names(book, field, record, slot))
            return true;
    }
    return false;
}

static void add_slots(struct phonebook *book, const struct file_set *set)
{
    for (size_t record = 1; record <= size_min(set->files[ROLE_ADN]->record_count, MOST_RECORDS); record++) {
        struct slot *slot = LIST_PUSH(book->mem, &book->slots);
        *slot = (struct slot){ .id = slot_id_of(set->number, (uint8_t)record),
                               .set = set,
                               .record = (uint8_t)record };
        slot_decode_master(book->mem, slot);
    }
    LIST_FOR_EACH (const struct field_file, field, &set->fields)
        if (field->type == LINK_BY_IAP && lacks_pointers(book, set, field))
            *LIST_PUSH(book->mem, &book->unlinked) = field;
}

/* Only the pointer counts: a snapshot keeps no more than that of a call in EF_LND. */
static void count_sharer(struct phonebook *book, const struct sim_file *sharer,
                         const struct sim_file *extension)
{
    for (size_t record = 1; sharer->data && sharer->record_len > 0 && record <= sharer->record_count;
         record++) {
        uint8_t next = sim_file_record(sharer, record).data[sharer->record_len - 1];
        for (size_t hops = 0; hops < extension->record_count; hops++) {
            struct bytes link = sim_file_record(extension, next);
            if (next == NO_RECORD || link.len == 0)
                break;
            *users_of(book, extension, next) = 1;
            next = link.data[EXTENSION_LEN - 1];
        }
    }
}

struct phonebook *phonebook_decode(struct arena *mem, const struct layout *layout)
{
    struct phonebook *book = ARENA_NEW(mem, struct phonebook, 1);
    *book = (struct phonebook){ .mem = mem, .layout = layout };
    LIST_FOR_EACH (const struct file_set, set, &layout->sets) {
        add_slots(book, set);
        for (size_t i = 0; set->files[ROLE_EXT1] && i < layout->sharers.count; i++)
            count_sharer(book, layout->sharers.items[i], set->files[ROLE_EXT1]);
    }
    LIST_FOR_EACH (struct slot, slot, &book->slots)
        decode_linked(book, slot);
    return book;
}

struct slot *phonebook_slot(const struct phonebook *book, uint16_t id)
{
    size_t low = 0, high = book->slots.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (book->slots.items[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < book->slots.count && book->slots.items[low].id == id ? &book->slots.items[low] : NULL;
}

bool phonebook_shows(const struct phonebook *book, const struct slot *slot)
{
    return slot->state == SLOT_USED && slot->is_hidden == (book->layout->kind == SIM_BOOK_HIDDEN);
}

struct strings phonebook_warnings(const struct phonebook *book)
{
    struct strings all = { 0 };
    bool is_hidden_book = book->layout->kind == SIM_BOOK_HIDDEN;
    for (size_t i = 0; i < book->layout->warnings.count; i++)
        strings_add(book->mem, &all, book->layout->warnings.items[i]);
    LIST_FOR_EACH (const struct slot, slot, &book->slots)
        for (size_t i = 0; slot->is_hidden == is_hidden_book && i < slot->warnings.count; i++)
            strings_add(book->mem, &all, slot->warnings.items[i]);
    return all;
}
