/* SELECT. An image lists only EFs; its directories are the ones that their paths and EF_DIR imply. */
#include <stdio.h>
#include <string.h>

#include "card/virtual/commands.h"
#include "codec/sim/dir.h"
#include "codec/sim/fcp_2g.h"

enum {
    WORD_SELECTED_BUT_DEACTIVATED = 0x6283
};

static bool exists(const struct virtual_card *card, const char *path)
{
    LIST_FOR_EACH (const struct sim_file, file, &card->image->snapshot.files)
        if (path_is_within(file->path, path))
            return true;
    return strcmp(path, PATH_MF) == 0 || strcmp(path, card->application) == 0;
}

static const char *find_by_aid(struct arena *mem, const struct virtual_card *card, struct bytes start)
{
    struct applications applications = dir_applications(mem, &card->image->snapshot);
    LIST_FOR_EACH (const struct application, application, &applications)
        if (start.len > 0 && bytes_start_with(application->aid, start))
            return application->path;
    return NULL;
}

/* TS 102 221 8.4.1: a child, the parent, or a directory beside the current one. */
static const char *find_by_fid(struct arena *mem, const struct virtual_card *card, uint16_t fid)
{
    if (fid == FID_MF)
        return PATH_MF;
    if (fid == FID_CURRENT_APPLICATION)
        return card->application[0] ? arena_strdup(mem, card->application) : NULL;
    const char *child = path_join(mem, card->directory, fid);
    if (exists(card, child))
        return child;
    const char *parent = arena_text(mem, path_parent(card->directory));
    if (path_fid(parent) == fid)
        return parent;
    const char *sibling = path_join(mem, parent, fid);
    return exists(card, sibling) && !snapshot_find(&card->image->snapshot, sibling) ? sibling : NULL;
}

static const char *find_by_path(struct arena *mem, const struct virtual_card *card, struct bytes fids)
{
    const char *path = PATH_MF;
    for (struct bytes taken; bytes_take(&fids, FID_LEN, &taken);) {
        uint16_t fid = (uint16_t)bytes_big_endian(taken);
        bool is_application = fid == FID_CURRENT_APPLICATION && path_depth(path) == 0 && card->application[0];
        path = is_application ? arena_strdup(mem, card->application) : path_join(mem, path, fid);
    }
    return exists(card, path) ? path : NULL;
}

/* False if the command is not a way to name a file on this card. */
static bool find(struct arena *mem, const struct virtual_card *card, const struct apdu *command,
                 const char **path)
{
    bool is_uicc = !card->image->snapshot.is_2g;
    if (command->p1 == SELECT_BY_FID && command->data.len == FID_LEN)
        *path = find_by_fid(mem, card, (uint16_t)bytes_big_endian(command->data));
    else if (command->p1 == SELECT_BY_AID && is_uicc)
        *path = find_by_aid(mem, card, command->data);
    else if (command->p1 == SELECT_BY_PATH && is_uicc && !card->image->quirks[QUIRK_NO_PATHS])
        *path = find_by_path(mem, card, command->data);
    else
        return false;
    return true;
}

static struct pin_status status_of(const struct image_pin *pin, uint8_t key)
{
    return (struct pin_status){ key, pin->is_enabled, pin->tries_left, pin->puk_tries_left };
}

static struct fcp describe_directory(struct arena *mem, const struct virtual_card *card, const char *path)
{
    return (struct fcp){
        .is_directory = true,
        .fid = path_fid(path),
        .aid = path_fid(path) == FID_CURRENT_APPLICATION ? path_aid(mem, path) : (struct bytes){ 0 },
        .pin = status_of(&card->image->pin, KEY_PIN),
        .pin2 = status_of(&card->image->pin2, KEY_PIN2),
    };
}

/* Like most real cards, we refer to EF_ARR where it has the rule. */
static uint8_t find_in_arr(const struct virtual_card *card, struct access_rules rules)
{
    const struct sim_file *arr = snapshot_find(&card->image->snapshot, PATH_ARR);
    for (size_t record = 1; arr && arr->read == ACCESS_ALWAYS && record <= arr->record_count; record++) {
        struct access_rules listed = arr_decode(sim_file_record(arr, record));
        if (listed.read == rules.read && listed.update == rules.update && listed.activate == rules.activate)
            return (uint8_t)record;
    }
    return 0;
}

static struct fcp describe_file(const struct virtual_card *card, const struct sim_file *file)
{
    struct access_rules rules = virtual_rules(card, file);
    return (struct fcp){
        .fid = path_fid(file->path),
        .structure = file->structure,
        .record_len = file->record_len,
        .record_count = file->record_count,
        .sfi = card->image->quirks[QUIRK_NO_SFI] ? 0 : file->sfi,
        .is_deactivated = file->is_deactivated,
        .rules = rules,
        .arr_fid = path_fid(PATH_ARR),
        .arr_record = find_in_arr(card, rules),
    };
}

static uint16_t enter(struct arena *mem, struct virtual_card *card, const struct apdu *command,
                      const char *path)
{
    struct sim_file *file = snapshot_find(&card->image->snapshot, path);
    card->file = file;
    snprintf(card->directory, PATH_SIZE, "%s", file ? arena_text(mem, path_parent(path)) : path);
    if (command->p1 == SELECT_BY_AID) {
        snprintf(card->application, PATH_SIZE, "%s", path);
        card->has_pin2 = false; /* it lasts only as long as the application stays selected */
    }
    bool is_2g = card->image->snapshot.is_2g;
    if (is_2g || command->p2 != SELECT_WITHOUT_FCP) {
        struct fcp fcp = file ? describe_file(card, file) : describe_directory(mem, card, path);
        (is_2g ? fcp_encode_2g : fcp_encode)(&card->answer, &fcp);
    }
    return file && file->is_deactivated && !is_2g ? WORD_SELECTED_BUT_DEACTIVATED
                                                  : virtual_word(card, STATUS_OK);
}

uint16_t virtual_select(struct virtual_card *card, const struct apdu *command)
{
    struct arena mem = { 0 };
    const char *path;
    uint16_t word = virtual_word(card, STATUS_WRONG_PARAMETERS);
    if (find(&mem, card, command, &path))
        word = path ? enter(&mem, card, command, path) : virtual_word(card, STATUS_NO_FILE);
    arena_release(&mem);
    return word;
}
