/* One book's layout, how full each of its files is, and what is wrong with the links between them. */
#include <string.h>

#include "codec/report/inspection.h"
#include "codec/report/values.h"
#include "codec/sim/iccid.h"
#include "codec/sim/number.h"
#include "codec/sim/path.h"
#include "codec/sim/phonebook.h"

struct survey {
    struct arena *mem;
    const struct phonebook *book;
    json_t *files;
    struct strings faults;
    struct strings seen; /* paths: sets may share a file */
};

/* A file as its set lists it. */
struct member {
    const struct file_set *set;
    const struct sim_file *file;
    enum file_role role;
    enum link_type type;
    const struct field_file *field; /* NULL unless it holds a field */
};

/* As against a phonebook, which has sets of files. */
static bool is_list(const struct survey *survey)
{
    return survey->book->layout->kind > SIM_BOOK_HIDDEN;
}

/* TS 31.102 4.2 and TS 51.011 10.5, which give 6F4E different names. */
static const char *extension_name(const struct survey *survey, uint16_t fid)
{
    static const struct {
        uint16_t fid;
        const char *name;
    } names[] = { { 0x6F4A, "EF_EXT1" }, { 0x6F4B, "EF_EXT2" }, { 0x6F4C, "EF_EXT3" } };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i].fid == fid)
            return names[i].name;
    return survey->book->layout->kind == SIM_BOOK_BDN ? "EF_EXT4" : "EF_EXT5";
}

static const char *name_of(const struct survey *survey, const struct member *member)
{
    if (member->role == ROLE_ADN)
        return member->set->name;
    return is_list(survey) ? extension_name(survey, path_fid(member->file->path))
                           : file_role_name(member->role);
}

static void add_fault(struct survey *survey, const struct member *member, size_t record, const char *fault)
{
    strings_add(survey->mem, &survey->faults,
                arena_printf(survey->mem, "%s %04X record %zu: %s", name_of(survey, member),
                             path_fid(member->file->path), record, fault));
}

static const struct slot *slot_at(const struct survey *survey, const struct member *member, size_t record)
{
    return record > MOST_RECORDS
               ? NULL
               : phonebook_slot(survey->book, slot_id_of(member->set->number, (uint8_t)record));
}

static bool is_taken(const struct slot *slot)
{
    return slot && slot->state != SLOT_FREE;
}

static bool is_written(const struct survey *survey, const struct member *member, size_t record)
{
    struct bytes content = sim_file_record(member->file, record);
    if (member->field)
        return !field_record_is_blank(member->field, record);
    if (member->role == ROLE_ADN)
        return is_taken(slot_at(survey, member, record));
    if (member->role == ROLE_EXT1)
        return !extension_is_free(content);
    return !bytes_all(content, 0xFF) && !bytes_all(content, 0x00);
}

/* Labels and groups may well exist unused, and a UID stays when its entry goes. */
static bool is_leaked(const struct survey *survey, const struct member *member, size_t record)
{
    if (member->field && member->type == LINK_BY_RECORD_NUMBER)
        return !is_taken(slot_at(survey, member, record));
    bool needs_owner =
        member->field || (member->role == ROLE_EXT1 && !survey->book->layout->has_unseen_sharers);
    return needs_owner && !phonebook_is_in_use(survey->book, member->file, record);
}

static void survey_file(struct survey *survey, const struct member *member)
{
    const struct sim_file *file = member->file;
    if (!file || strings_contain(&survey->seen, file->path))
        return;
    strings_add(survey->mem, &survey->seen, file->path);
    int used = 0;
    for (size_t record = 1; record <= file->record_count; record++) {
        if (!is_written(survey, member, record))
            continue;
        used++;
        if (is_leaked(survey, member, record))
            add_fault(survey, member, record, "it is filled, but belongs to no entry");
    }
    json_array_append_new(
        survey->files,
        OBJECT_OF({ "set", is_list(survey) ? json_null() : json_integer(member->set->number) },
                  { "name", json_string(name_of(survey, member)) },
                  { "fid", json_string(arena_printf(survey->mem, "%04X", path_fid(file->path))) },
                  { "sfi", file->sfi ? json_integer(file->sfi) : json_null() },
                  { "link_type", json_integer(member->type) },
                  { "record_length", json_of_count(file->record_len) },
                  { "records", json_of_count(file->record_count) }, { "used", json_integer(used) }));
}

static void survey_pointers(struct survey *survey, const struct member *member)
{
    if (phonebook_is_unlinked(survey->book, member->field)) {
        strings_add(survey->mem, &survey->faults,
                    arena_printf(survey->mem,
                                 "EF_IAP has no pointers to %s %04X, so its back links are followed",
                                 name_of(survey, member), path_fid(member->file->path)));
        return;
    }
    size_t index = (size_t)(member->field - member->set->fields.items);
    LIST_FOR_EACH (const struct slot, slot, &survey->book->slots) {
        uint8_t pointer =
            slot->set == member->set && is_taken(slot) ? slot_pointer(slot, member->field) : NO_RECORD;
        if (pointer == NO_RECORD ||
            (slot->field_records[index] == pointer && is_written(survey, member, pointer)))
            continue;
        const char *state = pointer > member->file->record_count  ? "does not exist"
                            : is_written(survey, member, pointer) ? "links back to another entry"
                                                                  : "is blank";
        add_fault(survey, member, pointer,
                  arena_printf(survey->mem, "EF_IAP record %u points to it, but it %s", slot->record, state));
    }
}

static void survey_set(struct survey *survey, const struct file_set *set)
{
    for (enum file_role role = 0; role < ROLE_COUNT; role++) {
        enum link_type type = file_role_is_shared(role) ? LINK_BY_REFERENCE : LINK_BY_RECORD_NUMBER;
        survey_file(survey, &(struct member){ set, set->files[role], role, type });
        LIST_FOR_EACH (const struct field_file, field, &set->fields) {
            struct member member = { set, field->file, field->role, field->type, field };
            if (field->role != role)
                continue;
            survey_file(survey, &member);
            if (field->type == LINK_BY_IAP)
                survey_pointers(survey, &member);
        }
    }
}

/* One character for each slot. */
static char slot_mark(const struct slot *slot)
{
    static const char marks[] = { [SLOT_FREE] = '.', [SLOT_USED] = '#', [SLOT_UNREADABLE] = '?' };
    return (char)(is_taken(slot) && slot->is_hidden ? 'h' : marks[slot->state]);
}

static json_t *slots_json(struct arena *mem, const struct phonebook *book)
{
    struct buffer map = { .mem = mem };
    int used = 0;
    LIST_FOR_EACH (const struct slot, slot, &book->slots) {
        buffer_add_byte(&map, (uint8_t)slot_mark(slot));
        used += is_taken(slot);
    }
    if (book->layout->is_withheld)
        return OBJECT_OF({ "capacity", json_null() }, { "used", json_null() }, { "slots", json_null() });
    return OBJECT_OF({ "capacity", json_of_count(book->slots.count) }, { "used", json_integer(used) },
                     { "slots", json_string(buffer_text(&map)) });
}

static json_t *counter_json(const struct sim_file *file)
{
    return file ? json_integer(sim_file_counter(file)) : json_null();
}

json_t *inspection_book(struct arena *mem, const struct snapshot *snapshot, const struct layout *layout,
                        bool is_dump)
{
    struct survey survey = { .mem = mem, .book = phonebook_decode(mem, layout), .files = json_array() };
    struct strings warnings = phonebook_warnings(survey.book);
    LIST_FOR_EACH (const char *, warning, &warnings) /* what a dump has left out is no fault of the card */
        if (!is_dump || !strstr(*warning, FLAW_MISSING))
            strings_add(mem, &survey.faults, *warning);
    LIST_FOR_EACH (const struct file_set, set, &layout->sets)
        survey_set(&survey, set);
    struct bytes iccid = snapshot_content(snapshot, PATH_ICCID), pbid = { 0 };
    const char *digits = iccid_decode(mem, iccid);
    if (digits && layout->psc)
        pbid = pbid_make(mem, iccid, layout->aid, sim_file_record(layout->psc, 1));
    json_t *book = OBJECT_OF(
        { "kind", json_string(sim_book_kind_name(layout->kind)) },
        { "id", json_of_text(mem, digits ? arena_printf(mem, "%s%s", digits, layout->suffix) : NULL) },
        { "directory", json_string(layout->directory) },
        { "update_needs", json_string(access_name(layout->update)) },
        { "withheld", json_boolean(layout->is_withheld) }, { "pbid", json_of_hex(mem, pbid) },
        { "psc", counter_json(layout->psc) }, { "cc", counter_json(layout->cc) },
        { "puid", counter_json(layout->puid) });
    json_object_update_new(book, slots_json(mem, survey.book));
    json_object_set_new(book, "files", survey.files);
    json_object_set_new(book, "faults", json_of_strings(&survey.faults));
    return book;
}
