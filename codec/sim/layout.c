#include "codec/sim/layout.h"

#include <string.h>

#include "codec/sim/dir.h"
#include "codec/sim/fid.h"
#include "codec/sim/iccid.h"
#include "codec/sim/number.h"
#include "codec/sim/path.h"

/* What a file must be like to serve in each role. */
static const struct {
    size_t shortest;      /* record, without a back link */
    enum field_kind kind; /* FIELD_NAME: not a field file */
} role_rules[ROLE_COUNT] = {
    [ROLE_ADN] = { NUMBER_LEN },
    [ROLE_IAP] = { 1 },
    [ROLE_PBC] = { 2 },
    [ROLE_GRP] = { 1 },
    [ROLE_UID] = { UID_LEN },
    [ROLE_SNE] = { 1, .kind = FIELD_NICKNAME },
    [ROLE_ANR] = { 1 + NUMBER_LEN, .kind = FIELD_EXTRA_NUMBER },
    [ROLE_EMAIL] = { 1, .kind = FIELD_EMAIL },
    [ROLE_PURI] = { 3, .kind = FIELD_URI },
    [ROLE_EXT1] = { EXTENSION_LEN },
    [ROLE_AAS] = { 1 },
    [ROLE_GAS] = { 1 },
    [ROLE_CCP1] = { 1 },
};

static bool has_records_of(const struct sim_file *file, size_t shortest)
{
    return file && file->data && file->structure != FILE_TRANSPARENT && file->record_len >= shortest &&
           file->record_len <= UINT8_MAX && file->record_count <= UINT8_MAX;
}

static enum access update_rule(const struct sim_file *file, enum access standard)
{
    return file->update == ACCESS_UNKNOWN ? standard : file->update;
}

static bool is_in_set(const struct file_set *set, const struct sim_file *file, enum file_role but)
{
    for (size_t role = 0; role < ROLE_COUNT; role++)
        if (set->files[role] == file && role != but)
            return true;
    LIST_FOR_EACH (const struct field_file, field, &set->fields)
        if (field->file == file && (field->role != but || field->type != LINK_BY_IAP))
            return true;
    return false;
}

/* Sets may share a type 2 or 3 file in one role. Any other double listing would have one write
 * undo another. */
static bool is_taken(const struct layout *layout, const struct file_set *set, const struct pbr_file *listed,
                     const struct sim_file *file)
{
    enum file_role shared_as = listed->type == LINK_BY_RECORD_NUMBER ? ROLE_COUNT : listed->role;
    LIST_FOR_EACH (const struct file_set, other, &layout->sets)
        if (is_in_set(other, file, shared_as))
            return true;
    return is_in_set(set, file, ROLE_COUNT);
}

/* Why the file cannot serve as listed, or NULL. */
static const char *find_flaw(const struct pbr_file *listed, const struct sim_file *file)
{
    bool is_field = role_rules[listed->role].kind != FIELD_NAME;
    size_t back_link = listed->type == LINK_BY_IAP ? BACK_LINK_LEN : 0;
    if ((listed->type == LINK_BY_REFERENCE) != file_role_is_shared(listed->role) || (back_link && !is_field))
        return "is listed with a type of link that it cannot have";
    if (!file)
        return FLAW_MISSING;
    if (!file->data)
        return "is deactivated or cannot be read";
    if (!has_records_of(file, role_rules[listed->role].shortest + back_link))
        return "has records of the wrong size";
    return NULL;
}

static void add_field_file(struct arena *mem, struct file_set *set, const struct pbr_file *listed,
                           struct sim_file *file, uint8_t place)
{
    *LIST_PUSH(mem, &set->fields) = (struct field_file){
        .file = file,
        .role = listed->role,
        .type = listed->type,
        .iap_index = listed->iap_index,
        .kind = role_rules[listed->role].kind,
        .place = place,
        .body_len = file->record_len - (listed->type == LINK_BY_IAP ? BACK_LINK_LEN : 0),
    };
}

static void add_listed_file(struct arena *mem, const struct snapshot *snapshot, struct layout *layout,
                            struct file_set *set, const struct pbr_file *listed, uint8_t place)
{
    struct sim_file *file = snapshot_find_in(snapshot, layout->directory, listed->fid);
    const char *flaw = find_flaw(listed, file);
    layout->is_withheld |= listed->role == ROLE_ADN && file && !file->data;
    /* Without EF_PBC we could not tell which entries are hidden. */
    layout->is_withheld |= listed->role == ROLE_PBC && file && !file->data;
    if (!flaw && (set->files[listed->role] || is_taken(layout, set, listed, file)))
        flaw = "is listed once too often";
    if (flaw) {
        /* EF_CCP1 is seldom used, and entries read and write the same without it. */
        if (listed->role != ROLE_CCP1)
            strings_add(mem, &layout->warnings,
                        arena_printf(mem, "%s %04X %s", file_role_name(listed->role), listed->fid, flaw));
    } else if (role_rules[listed->role].kind != FIELD_NAME) {
        add_field_file(mem, set, listed, file, place);
    } else {
        set->files[listed->role] = file;
        set->listed_sfi = listed->role == ROLE_ADN ? listed->sfi : set->listed_sfi;
    }
}

static void add_set(struct arena *mem, const struct snapshot *snapshot, struct layout *layout,
                    const struct sim_file *pbr, uint8_t record)
{
    struct pbr_files files;
    struct error err;
    if (!pbr_decode(mem, sim_file_record(pbr, record), &files, &err))
        strings_add(mem, &layout->warnings, arena_printf(mem, "EF_PBR record %u: %s", record, err.text));
    struct file_set set = { .number = record, .name = file_role_name(ROLE_ADN), .format = FORMAT_NUMBER };
    /* A file that is skipped keeps its place, so the others keep theirs. */
    uint8_t places[ROLE_COUNT] = { 0 };
    LIST_FOR_EACH (const struct pbr_file, listed, &files)
        add_listed_file(mem, snapshot, layout, &set, listed, places[listed->role]++);
    if (set.files[ROLE_ADN]) {
        set.name_len = set.files[ROLE_ADN]->record_len - NUMBER_LEN;
        *LIST_PUSH(mem, &layout->sets) = set;
    } else if (files.count > 0 && places[ROLE_ADN] == 0) {
        strings_add(mem, &layout->warnings, arena_printf(mem, "EF_PBR record %u lists no EF_ADN", record));
    }
}

static void find_counters(const struct snapshot *snapshot, struct layout *layout)
{
    struct sim_file *psc = snapshot_find_in(snapshot, layout->directory, FID_PSC);
    struct sim_file *cc = snapshot_find_in(snapshot, layout->directory, FID_CC);
    struct sim_file *puid = snapshot_find_in(snapshot, layout->directory, FID_PUID);
    if (sim_file_record(psc, 1).len == PSC_LEN && sim_file_record(cc, 1).len == CC_LEN &&
        sim_file_record(puid, 1).len == UID_LEN) {
        layout->psc = psc;
        layout->cc = cc;
        layout->puid = puid;
    }
}

/* Fills in a layout that has its kind, suffix and directory. */
static void add_phonebook(struct arena *mem, const struct snapshot *snapshot, struct layout layout,
                          struct layouts *layouts)
{
    const struct sim_file *pbr = snapshot_find_in(snapshot, layout.directory, FID_PBR);
    if (!pbr)
        return;
    layout.is_withheld = !pbr->data;
    for (size_t record = 1; pbr->data && record <= size_min(pbr->record_count, MOST_RECORDS); record++)
        add_set(mem, snapshot, &layout, pbr, (uint8_t)record);
    if (layout.sets.count == 0 && !layout.is_withheld)
        return;
    const struct file_set *first = layout.sets.items;
    layout.update = first ? update_rule(first->files[ROLE_ADN], ACCESS_PIN) : ACCESS_PIN;
    find_counters(snapshot, &layout);
    *LIST_PUSH(mem, layouts) = layout;
    if (first && first->files[ROLE_PBC]) {
        layout.kind = SIM_BOOK_HIDDEN;
        layout.suffix = arena_printf(mem, "%s-hidden", layout.suffix);
        layout.warnings = (struct strings){ 0 };
        *LIST_PUSH(mem, layouts) = layout;
    }
}

static void add_phonebooks(struct arena *mem, const struct snapshot *snapshot, struct layouts *layouts)
{
    struct applications usims = dir_usims(mem, snapshot);
    struct layout global = { .kind = SIM_BOOK_GLOBAL, .suffix = "", .directory = PATH_GLOBAL_PHONEBOOK };
    global.hiding_usim = usims.count > 0 ? (uint8_t)usims.items[0].record : 1;
    add_phonebook(mem, snapshot, global, layouts);
    for (size_t i = 0; i < usims.count; i++) {
        struct layout local = {
            .kind = SIM_BOOK_LOCAL,
            .suffix = i == 0 ? "-local" : arena_printf(mem, "-local%zu", i + 1),
            .directory = path_join(mem, usims.items[i].path, FID_DF_PHONEBOOK),
            .aid = usims.items[i].aid,
            .hiding_usim = (uint8_t)usims.items[i].record,
        };
        add_phonebook(mem, snapshot, local, layouts);
    }
}

/* EF_EXT1 in DF_TELECOM serves EF_ADN, EF_MSISDN and EF_LND alike; a USIM's EF_EXT5 serves its call
 * logs too. */
static void find_sharers(struct arena *mem, const struct snapshot *snapshot, const struct list_file *row,
                         struct layout *layout)
{
    static const uint16_t users_of_ext1[] = { FID_ADN_2G, FID_MSISDN, FID_LND };
    layout->has_unseen_sharers |= row->kind == SIM_BOOK_MSISDN && row->home == HOME_USIM;
    for (size_t i = 0; row->extension_fid == FID_EXT1_2G && i < COUNT_OF(users_of_ext1); i++) {
        const struct sim_file *file = snapshot_find_in(snapshot, PATH_TELECOM, users_of_ext1[i]);
        if (file && users_of_ext1[i] != row->fid) {
            *LIST_PUSH(mem, &layout->sharers) = file;
            layout->has_unseen_sharers |= !file->data;
        }
    }
}

/* A 2G SIM keeps its emergency codes end to end in a transparent file. */
static struct sim_file *view_as_codes(struct arena *mem, const struct sim_file *file)
{
    struct sim_file *view = ARENA_NEW(mem, struct sim_file, 1);
    *view = *file;
    view->structure = FILE_LINEAR_FIXED;
    view->record_len = EMERGENCY_CODE_LEN;
    view->record_count = file->record_len / EMERGENCY_CODE_LEN;
    return view;
}

static struct layout *find_or_add_list(struct arena *mem, struct layouts *layouts, enum sim_book_kind kind)
{
    LIST_FOR_EACH (struct layout, layout, layouts)
        if (layout->kind == kind)
            return layout;
    struct layout *layout = LIST_PUSH(mem, layouts);
    layout->kind = kind;
    layout->suffix = kind == SIM_BOOK_GLOBAL ? "" : arena_printf(mem, "-%s", sim_book_kind_name(kind));
    return layout;
}

static void add_list(struct arena *mem, const struct snapshot *snapshot, const struct list_file *row,
                     struct layouts *layouts)
{
    const char *directory = catalogue_directory(mem, snapshot, row);
    struct sim_file *file = directory ? snapshot_find_in(snapshot, directory, row->fid) : NULL;
    if (file && row->format == FORMAT_EMERGENCY_CODE && file->structure == FILE_TRANSPARENT)
        file = view_as_codes(mem, file);
    size_t tail_len = row->format == FORMAT_NUMBER ? NUMBER_LEN + row->trailer_len : EMERGENCY_CODE_LEN;
    if (!file || (file->data && !has_records_of(file, tail_len)))
        return;
    struct layout *layout = find_or_add_list(mem, layouts, row->kind);
    if (!layout->directory) {
        layout->directory = directory;
        layout->update = row->format == FORMAT_EMERGENCY_CODE ? ACCESS_ADM : update_rule(file, row->update);
    }
    if (!file->data) {
        layout->is_withheld = true;
        strings_add(mem, &layout->warnings,
                    arena_printf(mem, "%s is deactivated or cannot be read", row->name));
        return;
    }
    struct sim_file *extension = snapshot_find_in(snapshot, directory, row->extension_fid);
    *LIST_PUSH(mem, &layout->sets) = (struct file_set){
        .number = (uint8_t)(row->format + 1),
        .name = row->name,
        .format = row->format,
        .name_len = file->record_len - tail_len,
        .files = { [ROLE_ADN] = file,
                   [ROLE_EXT1] = has_records_of(extension, EXTENSION_LEN) ? extension : NULL },
    };
    find_sharers(mem, snapshot, row, layout);
}

struct layouts layouts_find(struct arena *mem, const struct snapshot *snapshot)
{
    struct layouts found = { 0 }, sorted = { 0 };
    add_phonebooks(mem, snapshot, &found);
    for (size_t i = 0; i < list_file_count; i++)
        if (list_files[i].kind != SIM_BOOK_GLOBAL || !layouts_get(&found, ""))
            add_list(mem, snapshot, &list_files[i], &found);
    for (size_t kind = 0; kind < SIM_BOOK_KIND_COUNT; kind++)
        LIST_FOR_EACH (const struct layout, layout, &found)
            if (layout->kind == kind)
                *LIST_PUSH(mem, &sorted) = *layout;
    return sorted;
}

const struct layout *layouts_get(const struct layouts *layouts, const char *suffix)
{
    LIST_FOR_EACH (const struct layout, layout, layouts)
        if (strcmp(layout->suffix, suffix) == 0)
            return layout;
    return NULL;
}

bool layout_is_read_only(const struct layout *layout)
{
    return layout->update == ACCESS_ADM || layout->update == ACCESS_NEVER;
}

struct bytes pbid_make(struct arena *mem, struct bytes iccid, struct bytes aid, struct bytes psc)
{
    uint8_t *pbid = arena_alloc(mem, PBID_LEN, 1);
    for (size_t i = 0; i < size_min(iccid.len, ICCID_LEN); i++)
        pbid[i] = iccid.data[i];
    /* The clause does not say how operands of unequal length line up; we align their ends. */
    for (size_t back = 1; back <= size_min(aid.len, ICCID_LEN); back++)
        pbid[ICCID_LEN - back] ^= aid.data[aid.len - back];
    for (size_t i = 0; i < size_min(psc.len, PBID_LEN - ICCID_LEN); i++)
        pbid[ICCID_LEN + i] = psc.data[i];
    return (struct bytes){ pbid, PBID_LEN };
}

uint8_t file_set_sfi(const struct file_set *set)
{
    return set->files[ROLE_ADN]->sfi ? set->files[ROLE_ADN]->sfi : set->listed_sfi;
}

const struct field_file *file_set_field(const struct file_set *set, enum field_kind kind, uint8_t place)
{
    LIST_FOR_EACH (const struct field_file, field, &set->fields)
        if (field->kind == kind && field->place == place)
            return field;
    return NULL;
}
