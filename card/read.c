#include "card/read.h"

#include <string.h>

#include "card/fetch.h"
#include "card/session.h"
#include "codec/sim/dir.h"
#include "codec/sim/fid.h"
#include "codec/sim/pbr.h"

enum place {
    IN_MF,
    IN_TELECOM,
    IN_USIM,
    IN_TELECOM_INSTEAD, /* where the USIM has no file of that FID, or there is no USIM */
    IN_GSM_INSTEAD,
};

/* The files outside the books: TS 31.102 4.2 and 4.5, TS 51.011 10.3 and 10.5. */
static const struct further_file {
    unsigned scope;
    enum place place;
    uint16_t fid;
    uint8_t service; /* in EF_UST or EF_SST, or 0 */
    enum filler filler;
} further_files[] = {
    { READ_CALLS, IN_USIM, FID_ICI, 9 },
    { READ_CALLS, IN_USIM, FID_OCI, 8 },
    { READ_CALLS, IN_USIM, FID_ICT, 9 },
    { READ_CALLS, IN_USIM, FID_OCT, 8 },
    { READ_CALLS, IN_USIM, FID_EXT5, 44, FILLER_00_FF },
    { READ_CALLS, IN_TELECOM, FID_LND, 13 },
    { READ_CALLS, IN_TELECOM, FID_EXT1_2G, 10, FILLER_00_FF },
    { READ_MESSAGES, IN_USIM, FID_SMS, 10, FILLER_00_FF },
    { READ_MESSAGES, IN_TELECOM_INSTEAD, FID_SMS, 4, FILLER_00_FF },
    { READ_DETAILS, IN_MF, FID_ARR_OF_MF },
    { READ_DETAILS, IN_USIM, FID_ARR },
    { READ_DETAILS, IN_USIM, FID_SPN },
    { READ_DETAILS, IN_USIM, FID_CBMID },
    { READ_DETAILS, IN_USIM, FID_CBMIR },
    { READ_DETAILS, IN_USIM, FID_EST },
    { READ_DETAILS, IN_USIM, FID_AD },
    { READ_DETAILS, IN_TELECOM, FID_ARR },
    { READ_DETAILS, IN_TELECOM, FID_ECCP },
    { READ_DETAILS, IN_TELECOM, FID_RMA },
    { READ_DETAILS, IN_TELECOM, FID_SUME },
    { READ_DETAILS, IN_TELECOM, FID_PSISMSC },
    { READ_DETAILS, IN_GSM_INSTEAD, FID_SPN },
    { READ_DETAILS, IN_GSM_INSTEAD, FID_CBMID },
    { READ_DETAILS, IN_GSM_INSTEAD, FID_CBMIR },
    { READ_DETAILS, IN_GSM_INSTEAD, FID_AD },
    { READ_IDENTITY, IN_USIM, FID_IMSI },
    { READ_IDENTITY, IN_USIM, FID_PSLOCI },
    { READ_IDENTITY, IN_USIM, FID_LOCI },
    { READ_IDENTITY, IN_GSM_INSTEAD, FID_IMSI },
    { READ_IDENTITY, IN_GSM_INSTEAD, FID_LOCI },
};

/* TS 31.102 4.4.2.12: a phonebook has all of them or none. */
static const struct {
    uint16_t fid;
    size_t len;
} counter_files[] = { { FID_PSC, PSC_LEN }, { FID_CC, CC_LEN }, { FID_PUID, UID_LEN } };

struct reading {
    struct arena *mem;
    struct card *card;
    unsigned scope;
    struct snapshot snapshot;
    struct applications usims;
};

/* A file that is closed to us either waits for PIN1, like all the others, or has a rule of its own. */
static bool check_lock(struct reading *reading, const char *path, struct error *err)
{
    const struct sim_file *file = snapshot_find(&reading->snapshot, path);
    bool is_closed = file && !file->data && !file->is_deactivated;
    if (!is_closed || (reading->scope & READ_EVEN_IF_LOCKED))
        return true;
    bool is_locked;
    if (!card_probe_lock(reading->card, &is_locked, err))
        return false;
    return !is_locked || card_needs_secret(err, SECRET_PIN);
}

static bool read_file(struct reading *reading, struct file_request request, struct error *err)
{
    request.wants_rules |= (reading->scope & READ_DETAILS) != 0;
    if (snapshot_find(&reading->snapshot, request.path))
        return true;
    return fetch_file(reading->mem, reading->card, &request, &reading->snapshot, err) &&
           check_lock(reading, request.path, err);
}

static bool read_counters(struct reading *reading, const char *directory, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(counter_files); i++) {
        struct sim_file expected = { path_join(reading->mem, directory, counter_files[i].fid),
                                     .read = ACCESS_PIN, .update = ACCESS_PIN,
                                     .record_len = counter_files[i].len };
        if (snapshot_find(&reading->snapshot, expected.path))
            continue;
        if (!fetch_fixed_file(reading->mem, reading->card, expected, &reading->snapshot, err) ||
            !check_lock(reading, expected.path, err))
            return false;
        if (!snapshot_find(&reading->snapshot, expected.path))
            break;
    }
    return true;
}

static struct file_request request_for(struct reading *reading, const char *directory,
                                       const struct pbr_file *listed)
{
    struct bytes blank = file_role_blank(reading->mem, listed->role, 2);
    return (struct file_request){
        .path = path_join(reading->mem, directory, listed->fid),
        .filler = blank.data[0] == 0xFF   ? FILLER_FF
                  : blank.data[1] == 0xFF ? FILLER_00_FF
                                          : FILLER_00,
        .wants_rules = true,
        .listed_sfi = listed->sfi,
    };
}

/* Whether the card has borne out every SFI that EF_PBR lists for these files. */
static bool sfis_are_proven(const struct reading *reading, const char *directory,
                            const struct pbr_file *files, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct sim_file *file = snapshot_find_in(&reading->snapshot, directory, files[i].fid);
        if (!file || !file->data || (files[i].sfi && files[i].sfi != file->sfi))
            return false;
    }
    return true;
}

/* Sets are alike (TS 31.102 4.4.2.1), so the first tells what to expect of a later set's type 1 files. That
 * halves their cost, but is only risked on a card whose EF_PBR has been right so far. */
static bool find_twin(const struct reading *reading, const char *directory, const struct pbr_files *first,
                      const struct pbr_files *set, size_t index, struct sim_file *twin)
{
    const struct pbr_file *listed = &set->items[index];
    if (index == 0 || first->count != set->count || first->items[index].role != listed->role ||
        listed->type != LINK_BY_RECORD_NUMBER || !listed->sfi || (reading->scope & READ_DETAILS) ||
        !sfis_are_proven(reading, directory, first->items, first->count) ||
        !sfis_are_proven(reading, directory, set->items, 1))
        return false;
    *twin = *snapshot_find_in(&reading->snapshot, directory, first->items[index].fid);
    size_t first_size = snapshot_find_in(&reading->snapshot, directory, first->items[0].fid)->record_count;
    bool is_as_long = twin->record_count == first_size;
    twin->record_count = snapshot_find_in(&reading->snapshot, directory, set->items[0].fid)->record_count;
    return is_as_long && twin->structure == FILE_LINEAR_FIXED;
}

static bool read_set(struct reading *reading, const char *directory, const struct pbr_files *first,
                     const struct pbr_files *set, struct error *err)
{
    for (size_t i = 0; i < set->count; i++) {
        struct file_request request = request_for(reading, directory, &set->items[i]);
        struct sim_file twin;
        if (snapshot_find(&reading->snapshot, request.path))
            continue;
        if (find_twin(reading, directory, first, set, i, &twin) &&
            (!fetch_file_like(reading->mem, reading->card, &request, twin, &reading->snapshot, err) ||
             !check_lock(reading, request.path, err)))
            return false;
        if (!read_file(reading, request, err))
            return false;
    }
    return true;
}

static bool read_phonebook(struct reading *reading, const char *parent, struct error *err)
{
    const char *directory = path_join(reading->mem, parent, FID_DF_PHONEBOOK);
    const char *pbr_path = path_join(reading->mem, directory, FID_PBR);
    if (!read_file(reading, (struct file_request){ pbr_path }, err))
        return false;
    const struct sim_file *found = snapshot_find(&reading->snapshot, pbr_path);
    if (!found)
        return true;
    const struct sim_file pbr = *found; /* the list moves as it grows */
    struct pbr_files first = { 0 };
    for (size_t record = 1; record <= pbr.record_count; record++) {
        struct pbr_files set = { 0 };
        struct error fault; /* the layout reports it */
        pbr_decode(reading->mem, sim_file_record(&pbr, record), &set, &fault);
        if (!read_set(reading, directory, &first, &set, err))
            return false;
        if (first.count == 0)
            first = set;
    }
    return read_counters(reading, directory, err);
}

static bool read_phonebooks(struct reading *reading, struct error *err)
{
    const unsigned hidden = READ_BOOK(SIM_BOOK_HIDDEN);
    if (reading->snapshot.is_2g)
        return true;
    if ((reading->scope & (READ_BOOK(SIM_BOOK_GLOBAL) | hidden)) &&
        !read_phonebook(reading, PATH_TELECOM, err))
        return false;
    if ((reading->scope & READ_COUNTERS) && !read_counters(reading, PATH_GLOBAL_PHONEBOOK, err))
        return false;
    LIST_FOR_EACH (const struct application, usim, &reading->usims) {
        if ((reading->scope & (READ_BOOK(SIM_BOOK_LOCAL) | hidden)) &&
            catalogue_has_service(&reading->snapshot, usim->path, UST_LOCAL_PHONEBOOK) &&
            !read_phonebook(reading, usim->path, err))
            return false;
        if ((reading->scope & READ_COUNTERS) &&
            !read_counters(reading, path_join(reading->mem, usim->path, FID_DF_PHONEBOOK), err))
            return false;
    }
    return true;
}

static bool read_service_table(struct reading *reading, const char *directory, struct error *err)
{
    return read_file(reading, (struct file_request){ path_join(reading->mem, directory, FID_SERVICE_TABLE) },
                     err);
}

static bool read_service_tables(struct reading *reading, struct error *err)
{
    if (!(reading->scope & ~(READ_BOOK(SIM_BOOK_GLOBAL) | READ_COUNTERS)))
        return true;
    LIST_FOR_EACH (const struct application, usim, &reading->usims)
        if (!read_service_table(reading, usim->path, err))
            return false;
    return reading->usims.count > 0 || read_service_table(reading, PATH_GSM, err);
}

static bool read_list(struct reading *reading, const struct list_file *row, struct error *err)
{
    const char *directory = catalogue_directory(reading->mem, &reading->snapshot, row);
    if (!directory)
        return true;
    struct file_request list = { path_join(reading->mem, directory, row->fid), .wants_rules = true };
    struct file_request extension = { path_join(reading->mem, directory, row->extension_fid), FILLER_00_FF,
                                      true };
    if (!read_file(reading, list, err))
        return false;
    bool may_have_extension = row->extension_fid && snapshot_find(&reading->snapshot, list.path);
    return !may_have_extension || read_file(reading, extension, err);
}

/* Files outside the books point into the 2G EF_EXT1 too. Their pointers must be known before a record of it
 * is freed; the calls themselves must not be kept. */
static bool read_pointers_only(struct reading *reading, uint16_t fid, struct error *err)
{
    const char *path = path_join(reading->mem, PATH_TELECOM, fid);
    if (snapshot_find(&reading->snapshot, path))
        return true;
    if (!read_file(reading, (struct file_request){ path }, err))
        return false;
    const struct sim_file *file = snapshot_find(&reading->snapshot, path);
    for (size_t i = 0; file && file->data && file->record_len > 0 && i < file->record_count; i++)
        memset(file->data + i * file->record_len, 0xFF, file->record_len - 1);
    return true;
}

static bool read_lists(struct reading *reading, struct error *err)
{
    for (size_t i = 0; i < list_file_count; i++)
        if ((reading->scope & READ_BOOK(list_files[i].kind)) && !read_list(reading, &list_files[i], err))
            return false;
    bool is_for_sync = (reading->scope & READ_BOOKS) == READ_BOOKS && !(reading->scope & READ_CALLS);
    if (!is_for_sync || !snapshot_find_in(&reading->snapshot, PATH_TELECOM, FID_EXT1_2G))
        return true;
    return read_pointers_only(reading, FID_LND, err) && read_pointers_only(reading, FID_MSISDN, err);
}

/* NULL if the row is not for this card. */
static const char *directory_of(const struct reading *reading, const struct further_file *row)
{
    const char *usim = reading->usims.count > 0 ? reading->usims.items[0].path : NULL;
    const char *table = row->place == IN_USIM ? usim : PATH_GSM;
    if (!table || !catalogue_has_service(&reading->snapshot, table, row->service))
        return NULL;
    bool is_in_usim = usim && snapshot_find_in(&reading->snapshot, usim, row->fid);
    switch (row->place) {
    case IN_MF:
        return PATH_MF;
    case IN_TELECOM:
        return PATH_TELECOM;
    case IN_USIM:
        return usim;
    case IN_TELECOM_INSTEAD:
        return is_in_usim ? NULL : PATH_TELECOM;
    case IN_GSM_INSTEAD:
        break;
    }
    return is_in_usim ? NULL : PATH_GSM;
}

static bool read_further_files(struct reading *reading, struct error *err)
{
    for (const struct further_file *row = further_files; row < further_files + COUNT_OF(further_files);
         row++) {
        const char *directory = reading->scope & row->scope ? directory_of(reading, row) : NULL;
        if (directory &&
            !read_file(reading,
                       (struct file_request){ path_join(reading->mem, directory, row->fid), row->filler },
                       err))
            return false;
    }
    return true;
}

bool card_read(struct arena *mem, struct card *card, unsigned scope, struct snapshot *out, struct error *err)
{
    struct reading reading = { mem, card, scope, snapshot_copy(mem, &card->identity) };
    reading.usims = dir_usims(mem, &reading.snapshot);
    card->records_read = 0;
    if (!read_service_tables(&reading, err) || !read_phonebooks(&reading, err) ||
        !read_lists(&reading, err) || !read_further_files(&reading, err))
        return false;
    *out = reading.snapshot;
    return true;
}
