#include "codec/sim/catalogue.h"

#include <string.h>

#include "codec/sim/dir.h"
#include "codec/sim/fid.h"
#include "codec/sim/pbr.h"

enum {
    UST_URI_SUPPORT = 99
};

/* TS 31.102 4.2 and 4.5, TS 51.011 10.3 and 10.5. A book's file of numbers comes before its other files. */
const struct list_file list_files[] = {
    /* kind, name, home, file, extension, format, trailer, service, or service, update */
    { SIM_BOOK_GLOBAL, "EF_ADN", HOME_NO_PHONEBOOK, 0x6F3A, 0x6F4A, FORMAT_NUMBER, 0, 0, 0, ACCESS_PIN },
    { SIM_BOOK_ICE, "EF_ICE_DN", HOME_TELECOM, 0x6FE0, 0, FORMAT_NUMBER, 0, 0, 0, ACCESS_PIN },
    { SIM_BOOK_ICE, "EF_ICE_FF", HOME_TELECOM, 0x6FE1, 0, FORMAT_FREE, 0, 0, 0, ACCESS_PIN },
    { SIM_BOOK_MSISDN, "EF_MSISDN", HOME_USIM, 0x6F40, 0x6F4E, FORMAT_NUMBER, 0, 21, 0, ACCESS_PIN },
    { SIM_BOOK_MSISDN, "EF_MSISDN", HOME_TELECOM_2G, 0x6F40, 0x6F4A, FORMAT_NUMBER, 0, 9, 0, ACCESS_PIN },
    { SIM_BOOK_FDN, "EF_FDN", HOME_USIM, 0x6F3B, 0x6F4B, FORMAT_NUMBER, 0, 2, 89, ACCESS_PIN2 },
    { SIM_BOOK_FDN, "EF_FDNURI", HOME_USIM, 0x6FED, 0, FORMAT_URI, 0, 2, 0, ACCESS_PIN2 },
    { SIM_BOOK_FDN, "EF_FDN", HOME_TELECOM_2G, 0x6F3B, 0x6F4B, FORMAT_NUMBER, 0, 3, 0, ACCESS_PIN2 },
    { SIM_BOOK_BDN, "EF_BDN", HOME_USIM, 0x6F4D, 0x6F55, FORMAT_NUMBER, 1, 6, 0, ACCESS_PIN2 },
    { SIM_BOOK_BDN, "EF_BDNURI", HOME_USIM, 0x6FEE, 0, FORMAT_URI, 0, 6, 0, ACCESS_PIN2 },
    { SIM_BOOK_BDN, "EF_BDN", HOME_TELECOM_2G, 0x6F4D, 0x6F4E, FORMAT_NUMBER, 1, 31, 0, ACCESS_PIN2 },
    { SIM_BOOK_SDN, "EF_SDN", HOME_USIM, 0x6F49, 0x6F4C, FORMAT_NUMBER, 0, 4, 89, ACCESS_ADM },
    { SIM_BOOK_SDN, "EF_SDNURI", HOME_USIM, 0x6FEF, 0, FORMAT_URI, 0, 4, 0, ACCESS_ADM },
    { SIM_BOOK_SDN, "EF_SDN", HOME_TELECOM_2G, 0x6F49, 0x6F4C, FORMAT_NUMBER, 0, 18, 0, ACCESS_ADM },
    { SIM_BOOK_ECC, "EF_ECC", HOME_USIM, 0x6FB7, 0, FORMAT_EMERGENCY_CODE, 0, 0, 0, ACCESS_ADM },
    { SIM_BOOK_ECC, "EF_ECC", HOME_GSM, 0x6FB7, 0, FORMAT_EMERGENCY_CODE, 0, 0, 0, ACCESS_ADM },
};
const size_t list_file_count = COUNT_OF(list_files);

const char *sim_book_kind_name(enum sim_book_kind kind)
{
    static const char *const names[SIM_BOOK_KIND_COUNT] = {
        [SIM_BOOK_GLOBAL] = "global", [SIM_BOOK_LOCAL] = "local",   [SIM_BOOK_HIDDEN] = "hidden",
        [SIM_BOOK_ICE] = "ice",       [SIM_BOOK_MSISDN] = "msisdn", [SIM_BOOK_FDN] = "fdn",
        [SIM_BOOK_BDN] = "bdn",       [SIM_BOOK_SDN] = "sdn",       [SIM_BOOK_ECC] = "ecc",
    };
    return names[kind];
}

bool catalogue_has_service(const struct snapshot *snapshot, const char *directory, unsigned service)
{
    struct bytes table = sim_file_record(snapshot_find_in(snapshot, directory, FID_SERVICE_TABLE), 1);
    if (table.len == 0 || service == 0)
        return true;
    /* EF_SST has two bits for each service, "allocated" and "activated". */
    unsigned width = strcmp(directory, PATH_GSM) == 0 ? 2 : 1;
    unsigned at = (service - 1) * width, mask = (1U << width) - 1;
    return at / 8 < table.len && ((unsigned)table.data[at / 8] >> at % 8 & mask) == mask;
}

static bool is_offered(const struct snapshot *snapshot, const char *directory, const struct list_file *row)
{
    if (row->format == FORMAT_URI && !catalogue_has_service(snapshot, directory, UST_URI_SUPPORT))
        return false;
    return catalogue_has_service(snapshot, directory, row->service) ||
           (row->other_service != 0 && catalogue_has_service(snapshot, directory, row->other_service));
}

/* A phonebook that is closed to us still counts: its alias 6F3A is no way around that. */
static bool has_global_phonebook(struct arena *mem, const struct snapshot *snapshot)
{
    const struct sim_file *pbr = snapshot_find_in(snapshot, PATH_GLOBAL_PHONEBOOK, FID_PBR);
    for (size_t record = 1; pbr && record <= pbr->record_count; record++) {
        struct pbr_files files;
        struct error ignored;
        pbr_decode(mem, sim_file_record(pbr, record), &files, &ignored);
        LIST_FOR_EACH (const struct pbr_file, file, &files)
            if (file->role == ROLE_ADN && snapshot_find_in(snapshot, PATH_GLOBAL_PHONEBOOK, file->fid))
                return true;
    }
    return pbr && !pbr->data;
}

const char *catalogue_directory(struct arena *mem, const struct snapshot *snapshot,
                                const struct list_file *row)
{
    struct applications usims = dir_usims(mem, snapshot);
    switch (row->home) {
    case HOME_USIM:
        return usims.count > 0 && is_offered(snapshot, usims.items[0].path, row) ? usims.items[0].path : NULL;
    case HOME_TELECOM:
        return PATH_TELECOM;
    case HOME_TELECOM_2G:
        return usims.count == 0 && is_offered(snapshot, PATH_GSM, row) ? PATH_TELECOM : NULL;
    case HOME_GSM:
        return usims.count == 0 ? PATH_GSM : NULL;
    case HOME_NO_PHONEBOOK:
        break;
    }
    return has_global_phonebook(mem, snapshot) ? NULL : PATH_TELECOM;
}
