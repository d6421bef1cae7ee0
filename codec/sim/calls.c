#include "codec/sim/calls.h"

#include <stdlib.h>
#include <string.h>

#include "codec/sim/alpha.h"
#include "codec/sim/fid.h"
#include "codec/sim/number.h"
#include "codec/sim/phonebook.h"
#include "codec/sim/subscription.h"

enum {
    DURATION_LEN = 3,
    STATUS_NOT_ANSWERED = 0x01,
    LINK_LEN = 3,
    LINK_IS_LOCAL = 0x01,
    /* A caller's number may lack the country code that the entry has, or the other way round. */
    SIGNIFICANT_DIGITS = 7,
};

static const struct call_file {
    const char *name;
    uint16_t fid, extension_fid;
    const char *directory; /* NULL: the USIM */
    enum call_kind kind;
    size_t trailer_len; /* what follows the number: time, duration, a status if incoming, and the link */
} call_files[] = {
    { "EF_ICI", FID_ICI, FID_EXT5, NULL, CALL_INCOMING, TIMESTAMP_LEN + DURATION_LEN + 1 + LINK_LEN },
    { "EF_OCI", FID_OCI, FID_EXT5, NULL, CALL_OUTGOING, TIMESTAMP_LEN + DURATION_LEN + LINK_LEN },
    { "EF_LND", FID_LND, FID_EXT1_2G, PATH_TELECOM, CALL_DIALLED, 0 },
};

struct reading {
    struct arena *mem;
    const struct snapshot *snapshot;
    const struct phonebook *global, *local; /* either may be NULL */
    struct call_log log;
};

const char *call_kind_name(enum call_kind kind)
{
    static const char *const names[] = { "incoming", "missed", "outgoing", "dialled" };
    return names[kind];
}

static int32_t seconds_in(struct bytes field)
{
    return field.len < DURATION_LEN || bytes_all(field, 0xFF)
               ? CALL_SECONDS_UNKNOWN
               : (int32_t)bytes_big_endian(bytes_slice(field, 0, DURATION_LEN));
}

static bool numbers_agree(const char *a, const char *b)
{
    size_t a_len = strlen(a), b_len = strlen(b);
    if (size_min(a_len, b_len) < SIGNIFICANT_DIGITS)
        return strcmp(a, b) == 0;
    return strcmp(a + a_len - SIGNIFICANT_DIGITS, b + b_len - SIGNIFICANT_DIGITS) == 0;
}

static bool has_number(const struct slot *slot, const char *number)
{
    LIST_FOR_EACH (const struct field, field, &slot->entry)
        if (field_kinds_agree(field->kind, FIELD_NUMBER) && numbers_agree(field->value, number))
            return true;
    return false;
}

/* A link may be stale, so it counts only while the entry still has the number. A phone copies the entry's
 * name into the call, so that too is withheld where the entry is hidden or we cannot tell. */
static void follow_link(const struct reading *reading, struct bytes link, struct call *call)
{
    uint8_t set = link.data[1], record = link.data[2];
    if (set == NO_RECORD || record == NO_RECORD)
        return;
    const struct phonebook *book = link.data[0] & LINK_IS_LOCAL ? reading->local : reading->global;
    const struct slot *slot = book ? phonebook_slot(book, slot_id_of(set, record)) : NULL;
    if ((book && book->layout->is_withheld) || (slot && slot->is_hidden))
        call->name = "";
    else if (slot && has_number(slot, call->number) && *entry_value(&slot->entry, FIELD_NAME))
        call->name = entry_value(&slot->entry, FIELD_NAME);
}

/* So is the name in a call that has no link, if a hidden entry has the number. */
static bool is_hidden_number(const struct phonebook *book, const char *number)
{
    for (size_t i = 0; book && i < book->slots.count; i++)
        if (book->slots.items[i].is_hidden && has_number(&book->slots.items[i], number))
            return true;
    return false;
}

static void read_trailer(const struct reading *reading, struct bytes trailer, struct call *call)
{
    call->time = timestamp_decode(bytes_slice(trailer, 0, TIMESTAMP_LEN));
    call->seconds = seconds_in(bytes_slice(trailer, TIMESTAMP_LEN, DURATION_LEN));
    if (call->kind == CALL_INCOMING && trailer.data[TIMESTAMP_LEN + DURATION_LEN] & STATUS_NOT_ANSWERED)
        call->kind = CALL_MISSED;
    follow_link(reading, bytes_slice(trailer, trailer.len - LINK_LEN, LINK_LEN), call);
}

static const struct sim_file *find(const struct reading *reading, const char *directory, uint16_t fid)
{
    return directory ? snapshot_find_in(reading->snapshot, directory, fid)
                     : subscription_file(reading->mem, reading->snapshot, fid, NULL);
}

static void read_call(struct reading *reading, const struct call_file *kind, struct bytes record,
                      size_t index)
{
    struct arena *mem = reading->mem;
    size_t name_len = record.len - NUMBER_LEN - kind->trailer_len;
    struct number number = number_decode(mem, bytes_slice(record, name_len, NUMBER_LEN),
                                         find(reading, kind->directory, kind->extension_fid));
    struct call call = {
        .kind = kind->kind,
        .number = number.text,
        .name = "",
        .seconds = CALL_SECONDS_UNKNOWN,
        .file = kind->name,
        .record = index,
    };
    if (!alpha_decode(mem, bytes_slice(record, 0, name_len), &call.name) || number.fault != NUMBER_SOUND)
        strings_add(mem, &reading->log.warnings,
                    arena_printf(mem, "%s record %zu does not wholly decode", kind->name, index));
    if (is_hidden_number(reading->global, call.number) || is_hidden_number(reading->local, call.number))
        call.name = "";
    if (kind->trailer_len > 0)
        read_trailer(reading, bytes_slice(record, name_len + NUMBER_LEN, SIZE_MAX), &call);
    if (*call.number || call.time.is_known)
        *LIST_PUSH(mem, &reading->log.calls) = call;
}

static void read_file(struct reading *reading, const struct call_file *kind)
{
    const struct sim_file *file = find(reading, kind->directory, kind->fid);
    if (!file)
        return;
    if (!file->data || file->record_len < NUMBER_LEN + kind->trailer_len) {
        strings_add(reading->mem, &reading->log.warnings,
                    arena_printf(reading->mem, "%s %s", kind->name,
                                 file->data ? "has records too short for a call" : "cannot be read"));
        return;
    }
    for (size_t index = 1; index <= file->record_count; index++)
        read_call(reading, kind, sim_file_record(file, index), index);
}

/* Record 1 of a cyclic file is its newest. */
static int compare_calls(const void *a, const void *b)
{
    const struct call *first = a, *second = b;
    int64_t gap = timestamp_seconds(&second->time) - timestamp_seconds(&first->time);
    if (gap != 0)
        return gap < 0 ? -1 : 1;
    return first->file != second->file ? strcmp(first->file, second->file)
                                       : (int)first->record - (int)second->record;
}

static const struct phonebook *decode_book(struct arena *mem, const struct layouts *layouts,
                                           enum sim_book_kind kind)
{
    LIST_FOR_EACH (const struct layout, layout, layouts)
        if (layout->kind == kind)
            return phonebook_decode(mem, layout);
    return NULL;
}

struct call_log call_log_decode(struct arena *mem, const struct snapshot *snapshot)
{
    struct layouts layouts = layouts_find(mem, snapshot);
    struct reading reading = {
        .mem = mem,
        .snapshot = snapshot,
        .global = decode_book(mem, &layouts, SIM_BOOK_GLOBAL),
        .local = decode_book(mem, &layouts, SIM_BOOK_LOCAL),
    };
    for (size_t i = 0; i < COUNT_OF(call_files); i++)
        read_file(&reading, &call_files[i]);
    if (reading.log.calls.count > 0)
        qsort(reading.log.calls.items, reading.log.calls.count, sizeof(struct call), compare_calls);
    reading.log.incoming_seconds = seconds_in(sim_file_record(find(&reading, NULL, FID_ICT), 1));
    reading.log.outgoing_seconds = seconds_in(sim_file_record(find(&reading, NULL, FID_OCT), 1));
    return reading.log;
}
