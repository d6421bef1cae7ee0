#include "codec/image/dump.h"

#include <string.h>

#include "base/hex.h"
#include "codec/image/files_json.h"
#include "codec/sim/catalogue.h"
#include "codec/sim/dir.h"
#include "codec/sim/fid.h"
#include "codec/sim/iccid.h"
#include "codec/sim/path.h"
#include "codec/sim/pbr.h"

#define PATH_SOME_USIM PATH_MF "/A0000000871002"

struct rule_reference {
    uint16_t arr_fid;
    uint8_t arr_record;
};

struct assembly {
    struct arena *mem;
    struct image image;
    struct LIST_OF(struct rule_reference) references; /* one for each dumped EF */
    struct strings unread;
};

static void note_pin(struct image_pin *pin, struct pin_status status)
{
    if (status.key)
        *pin = (struct image_pin){ .is_enabled = status.is_enabled,
                                   .tries_left = status.tries_left,
                                   .puk_tries_left = status.unblock_tries_left };
}

static bool add_dumped(struct assembly *assembly, const struct dumped_file *dumped, struct error *err)
{
    struct snapshot *snapshot = &assembly->image.snapshot;
    struct bytes raw;
    struct fcp fcp;
    /* What we cannot make out, such as a BER-TLV file, is none of the files that we use. */
    if (!hex_decode(assembly->mem, bytes_of(dumped->fcp), &raw) || !fcp_decode(raw, &fcp, err) ||
        snapshot_find(snapshot, dumped->path))
        return true;
    snapshot->is_2g = fcp_is_2g(raw);
    if (fcp.is_directory) {
        note_pin(&assembly->image.pin, fcp.pin);
        note_pin(&assembly->image.pin2, fcp.pin2);
        return true;
    }
    struct sim_file *file = files_add(assembly->mem, &snapshot->files, fcp_file(&fcp, dumped->path), err);
    if (!file)
        return false;
    *LIST_PUSH(assembly->mem, &assembly->references) = (struct rule_reference){ fcp.arr_fid, fcp.arr_record };
    for (size_t i = 0; i < dumped->records.count; i++)
        if (!files_set_record(file, i + 1, bytes_of(dumped->records.items[i]), err))
            return false;
    if (dumped->records.count < file->record_count) {
        file->data = NULL;
        if (!file->is_deactivated)
            strings_add(assembly->mem, &assembly->unread, file->path);
    }
    return true;
}

static void resolve_rules(struct assembly *assembly)
{
    const struct snapshot *snapshot = &assembly->image.snapshot;
    for (size_t i = 0; i < assembly->references.count; i++) {
        struct rule_reference reference = assembly->references.items[i];
        struct sim_file *file = &snapshot->files.items[i];
        const struct sim_file *arr = NULL;
        for (size_t depth = path_depth(file->path); !arr && depth-- > 0;)
            arr = snapshot_find_in(snapshot, arena_text(assembly->mem, path_prefix(file->path, depth)),
                                   reference.arr_fid);
        if (arr && reference.arr_record) {
            struct access_rules rules = arr_decode(sim_file_record(arr, reference.arr_record));
            file->read = rules.read;
            file->update = rules.update;
        }
    }
}

static void add_single_record(struct assembly *assembly, const char *path, enum file_structure structure,
                              struct bytes content)
{
    struct sim_file shape = { path, structure, .update = ACCESS_ADM, .record_len = content.len,
                              .record_count = 1 };
    struct error clash;
    struct sim_file *file = files_add(assembly->mem, &assembly->image.snapshot.files, shape, &clash);
    if (file)
        memcpy(file->data, content.data, content.len);
}

static void note(struct assembly *assembly, const char *text)
{
    strings_add(assembly->mem, &assembly->image.notes, text);
}

static void mend_iccid(struct assembly *assembly, const char *iccid)
{
    if (snapshot_find(&assembly->image.snapshot, PATH_ICCID))
        return;
    if (iccid && iccid_is_valid(iccid))
        add_single_record(assembly, PATH_ICCID, FILE_TRANSPARENT, iccid_encode(assembly->mem, iccid));
    else
        note(assembly, "the dump lacks EF_ICCID; a dump that starts from the MF has it");
}

/* pySim names an application by the start of its AID, and a card is selected by all that EF_DIR has. */
static void mend_applications(struct assembly *assembly)
{
    struct snapshot *snapshot = &assembly->image.snapshot;
    const char *usim = NULL;
    struct applications applications = dir_applications(assembly->mem, snapshot);
    LIST_FOR_EACH (struct sim_file, file, &snapshot->files) {
        struct bytes start = path_application(file->path);
        const struct application *whole = NULL;
        LIST_FOR_EACH (const struct application, application, &applications)
            if (!whole && start.len && bytes_start_with(bytes_of(application->path), start))
                whole = application;
        const char *path =
            whole ? arena_printf(assembly->mem, "%s%s", whole->path, file->path + start.len) : file->path;
        if (path_is_valid(path))
            file->path = path;
        if (bytes_start_with(start, bytes_of(PATH_SOME_USIM)))
            usim = file->path;
    }
    if (usim && !snapshot_find(snapshot, PATH_DIR))
        add_single_record(assembly, PATH_DIR, FILE_LINEAR_FIXED,
                          dir_encode(assembly->mem, path_aid(assembly->mem, usim), ""));
}

/* The first set's EF_ADN and EF_EXT1 can also be reached in DF_TELECOM, where pySim does look. */
static bool borrow_alias(struct assembly *assembly, const struct pbr_file *listed)
{
    struct snapshot *snapshot = &assembly->image.snapshot;
    uint16_t fid = listed->role == ROLE_ADN ? FID_ADN_2G : listed->role == ROLE_EXT1 ? FID_EXT1_2G : 0;
    const struct sim_file *alias = snapshot_find_in(snapshot, PATH_TELECOM, fid);
    if (!alias)
        return false;
    struct sim_file shape = *alias;
    shape.path = path_join(assembly->mem, PATH_GLOBAL_PHONEBOOK, listed->fid);
    shape.sfi = listed->sfi <= SFI_MAX ? listed->sfi : 0;
    struct error clash;
    struct sim_file *file = files_add(assembly->mem, &snapshot->files, shape, &clash);
    if (file)
        file->data =
            shape.data ? memcpy(file->data, shape.data, shape.record_count * shape.record_len) : NULL;
    return file != NULL;
}

static void mend_phonebook(struct assembly *assembly, const char *directory)
{
    struct arena *mem = assembly->mem;
    const struct sim_file *found = snapshot_find_in(&assembly->image.snapshot, directory, FID_PBR);
    const struct sim_file pbr = found ? *found : (struct sim_file){ 0 };
    struct strings names = { 0 }, fids = { 0 };
    bool has_borrowed = false;
    for (size_t record = 1; record <= pbr.record_count; record++) {
        struct pbr_files set = { 0 };
        struct error fault; /* the layout reports it */
        pbr_decode(mem, sim_file_record(&pbr, record), &set, &fault);
        LIST_FOR_EACH (const struct pbr_file, listed, &set) {
            const char *fid = arena_printf(mem, "%04x", listed->fid);
            if (snapshot_find_in(&assembly->image.snapshot, directory, listed->fid) ||
                strings_contain(&fids, fid))
                continue;
            strings_add(mem, &fids, fid);
            if (record == 1 && strcmp(directory, PATH_GLOBAL_PHONEBOOK) == 0 &&
                borrow_alias(assembly, listed))
                has_borrowed = true;
            else if (!strings_contain(&names, file_role_name(listed->role)))
                strings_add(mem, &names, file_role_name(listed->role));
        }
    }
    if (has_borrowed)
        note(assembly, "the dump lacks the phonebook's own EF_ADN, so names and numbers come from its alias "
                       "in DF_TELECOM");
    if (names.count > 0)
        note(assembly, arena_printf(mem, "the dump lacks %s of the phonebook in %s",
                                    strings_join(mem, &names, ", "), directory));
    if (fids.count > 0)
        note(assembly,
             arena_printf(mem,
                          "for a whole dump, first select each of these in pySim-shell, in DF.PHONEBOOK: %s",
                          strings_join(mem, &fids, " ")));
}

bool dump_assemble(struct arena *mem, const struct dumped_files *dumped, const char *iccid, struct image *out,
                   struct error *err)
{
    const struct image_pin unknown = { .tries_left = TRIES_UNKNOWN, .puk_tries_left = TRIES_UNKNOWN };
    struct assembly assembly = { mem, { .pin = unknown, .pin2 = unknown, .is_foreign = true } };
    LIST_FOR_EACH (const struct dumped_file, file, dumped)
        if (!add_dumped(&assembly, file, err))
            return error_prefix(err, "%s", file->path);
    if (assembly.image.snapshot.files.count == 0)
        return error_set(err, ERROR_MALFORMED, "the dump holds no file with a raw FCP");
    resolve_rules(&assembly);
    mend_iccid(&assembly, iccid);
    mend_applications(&assembly);
    mend_phonebook(&assembly, PATH_GLOBAL_PHONEBOOK);
    struct applications usims = dir_usims(mem, &assembly.image.snapshot);
    LIST_FOR_EACH (const struct application, usim, &usims)
        mend_phonebook(&assembly, path_join(mem, usim->path, FID_DF_PHONEBOOK));
    if (assembly.unread.count > 0)
        note(&assembly,
             arena_printf(mem, "the dump lacks the content of %s; enter the PIN in pySim-shell first",
                          strings_join(mem, &assembly.unread, ", ")));
    *out = assembly.image;
    return true;
}
