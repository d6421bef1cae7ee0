#include "codec/image/fixtures.h"

#include <string.h>

#include "base/hex.h"
#include "codec/sim/arr.h"
#include "codec/sim/dir.h"
#include "codec/sim/fid.h"
#include "codec/sim/iccid.h"
#include "codec/sim/path.h"

#define USIM FIXTURES_USIM_PATH
#define TELECOM PATH_TELECOM
#define GSM PATH_GSM

/* Contents of records. The numbers are from ranges kept for fiction and for tests. */
#define NO_SERVICES "00000000 00000000 00000000 00000000"
#define IMSI "08 0910101032547698"
#define PROVIDER "00 4578616d706c65"
#define CUSTOMER_CARE "437573746f6d65722063617265ffffff 03 81 51f0"
#define OWN_NUMBER "4d79206e756d626572ffffffffffffff 07 91 447700099099"
#define CALLER "ffffffffffffffffffffffffffffffff 07 91 447700090000ffffffff ffff"
#define MESSAGE "01 0791447700099089 04 0c91447700090000 00 00 42506070809000 05 c8329bfd06"
#define CALL_IN CALLER "42506070809000 00003c 00"
#define CALL_OUT CALLER "42506090030000 00007d"
#define SMSC_URI "80 14 7369703a736d7363406578616d706c652e6f7267"
#define EMERGENCY_112 "11f2ff 456d657267656e6379ffffff 00"
#define ROUTING_AREA "ffffffff ffffff 00f110 0001 02 00"
#define LOCATION_AREA "ffffffff 00f110 0001 ff 00"
#define NO_CALL "ffffffffffffffffffffffffffffffff ffffffffffffffffffffffffffff ffffffffffffff 000000"

enum {
    BASE = FIXTURES_USIM,
    MORE = FIXTURES_USIM_FURTHER,
    SIM = FIXTURES_2G,
    FLAT = FIXTURES_FLAT_ADN,
    BINARY = FILE_TRANSPARENT,
    LINEAR = FILE_LINEAR_FIXED,
    CYCLIC = FILE_CYCLIC,
    ALWAYS = ACCESS_ALWAYS,
    PIN = ACCESS_PIN,
    PIN2 = ACCESS_PIN2,
    ADM = ACCESS_ADM,
};

static const struct fixture {
    unsigned groups;
    const char *path;
    uint8_t service, structure, read, update, record_len, record_count;
    const char *first, *others; /* records in hex, padded with FF */
} fixtures[] = {
    /* The service tables come first, for the others to announce themselves in. */
    { BASE, USIM "/6F38", 0, BINARY, PIN, ADM, 16, 1, NO_SERVICES },    /* EF_UST */
    { SIM, GSM "/6F38", 0, BINARY, PIN, ADM, 16, 1, NO_SERVICES },      /* EF_SST */
    { BASE, USIM "/6FC3", 0, BINARY, PIN, PIN, 4, 1, "2468" },          /* EF_Hiddenkey */
    { FLAT, TELECOM "/6F3A", 0, LINEAR, PIN, PIN, 30, 254 },            /* EF_ADN */
    { FLAT, TELECOM "/6F4A", 0, LINEAR, PIN, PIN, 13, 10, "00", "00" }, /* EF_EXT1 */

    { MORE, USIM "/6F07", 0, BINARY, PIN, ADM, 9, 1, IMSI },                       /* EF_IMSI */
    { MORE, USIM "/6F3B", 2, LINEAR, PIN, PIN2, 30, 10 },                          /* EF_FDN */
    { MORE, USIM "/6F3C", 10, LINEAR, PIN, PIN, 176, 10, MESSAGE, "00" },          /* EF_SMS */
    { MORE, USIM "/6F40", 21, LINEAR, PIN, PIN, 30, 4, OWN_NUMBER },               /* EF_MSISDN */
    { MORE, USIM "/6F46", 19, BINARY, ALWAYS, ADM, 17, 1, PROVIDER },              /* EF_SPN */
    { MORE, USIM "/6F48", 29, BINARY, PIN, ADM, 4, 1, "1000" },                    /* EF_CBMID */
    { MORE, USIM "/6F49", 4, LINEAR, PIN, ADM, 30, 5, CUSTOMER_CARE },             /* EF_SDN */
    { MORE, USIM "/6F4B", 3, LINEAR, PIN, PIN2, 13, 5, "00", "00" },               /* EF_EXT2 */
    { MORE, USIM "/6F4C", 5, LINEAR, PIN, ADM, 13, 2, "00", "00" },                /* EF_EXT3 */
    { MORE, USIM "/6F4D", 6, LINEAR, PIN, PIN2, 31, 5 },                           /* EF_BDN */
    { MORE, USIM "/6F4E", 44, LINEAR, PIN, PIN, 13, 5, "00", "00" },               /* EF_EXT5 */
    { MORE, USIM "/6F50", 16, BINARY, PIN, PIN, 8, 1, "1112 111b" },               /* EF_CBMIR */
    { MORE, USIM "/6F55", 7, LINEAR, PIN, PIN2, 13, 2, "00", "00" },               /* EF_EXT4 */
    { MORE, USIM "/6F56", 34, BINARY, PIN, PIN2, 1, 1, "00" },                     /* EF_EST */
    { MORE, USIM "/6F73", 0, BINARY, PIN, PIN, 14, 1, ROUTING_AREA },              /* EF_PSLOCI */
    { MORE, USIM "/6F7E", 0, BINARY, PIN, PIN, 11, 1, LOCATION_AREA },             /* EF_LOCI */
    { MORE, USIM "/6F80", 9, CYCLIC, PIN, PIN, 44, 10, CALL_IN, NO_CALL "00 01" }, /* EF_ICI */
    { MORE, USIM "/6F81", 8, CYCLIC, PIN, PIN, 43, 10, CALL_OUT, NO_CALL "01" },   /* EF_OCI */
    { MORE, USIM "/6F82", 9, CYCLIC, PIN, PIN, 3, 1, "00003c" },                   /* EF_ICT */
    { MORE, USIM "/6F83", 8, CYCLIC, PIN, PIN, 3, 1, "00007d" },                   /* EF_OCT */
    { MORE, USIM "/6FAD", 0, BINARY, ALWAYS, ADM, 4, 1, "00 0000 02" },            /* EF_AD */
    { MORE, USIM "/6FB7", 0, LINEAR, ALWAYS, ADM, 16, 4, EMERGENCY_112 },          /* EF_ECC */
    { MORE, USIM "/6FED", 99, LINEAR, PIN, PIN2, 64, 5 },                          /* EF_FDNURI */
    { MORE, USIM "/6FEE", 99, LINEAR, PIN, PIN2, 64, 5 },                          /* EF_BDNURI */
    { MORE, USIM "/6FEF", 99, LINEAR, PIN, ADM, 64, 5 },                           /* EF_SDNURI */
    { MORE, TELECOM "/6F4F", 0, LINEAR, PIN, PIN, 15, 2 },                         /* EF_ECCP */
    { MORE, TELECOM "/6F53", 0, LINEAR, ADM, ADM, 16, 1 },                         /* EF_RMA */
    { MORE, TELECOM "/6F54", 0, BINARY, ALWAYS, ADM, 16, 1, "85 04 4d656e75" },    /* EF_SUME */
    { MORE, TELECOM "/6FE0", 0, LINEAR, ALWAYS, PIN, 30, 5 },                      /* EF_ICE_DN */
    { MORE, TELECOM "/6FE1", 0, LINEAR, ALWAYS, PIN, 128, 5 },                     /* EF_ICE_FF */
    { MORE, TELECOM "/6FE5", 91, LINEAR, PIN, PIN, 32, 1, SMSC_URI },              /* EF_PSISMSC */

    { SIM, GSM "/6F07", 0, BINARY, PIN, ADM, 9, 1, IMSI },                 /* EF_IMSI */
    { SIM, GSM "/6F46", 17, BINARY, ALWAYS, ADM, 17, 1, PROVIDER },        /* EF_SPN */
    { SIM, GSM "/6FAD", 0, BINARY, ALWAYS, ADM, 3, 1, "00 0000" },         /* EF_AD */
    { SIM, GSM "/6FB7", 0, BINARY, ALWAYS, ADM, 9, 1, "11f2ff" },          /* EF_ECC */
    { SIM, TELECOM "/6F3B", 3, LINEAR, PIN, PIN2, 30, 10 },                /* EF_FDN */
    { SIM, TELECOM "/6F3C", 4, LINEAR, PIN, PIN, 176, 10, MESSAGE, "00" }, /* EF_SMS */
    { SIM, TELECOM "/6F40", 9, LINEAR, PIN, PIN, 30, 2, OWN_NUMBER },      /* EF_MSISDN */
    { SIM, TELECOM "/6F44", 13, CYCLIC, PIN, PIN, 30, 5, CALLER },         /* EF_LND */
    { SIM, TELECOM "/6F49", 18, LINEAR, PIN, ADM, 30, 5, CUSTOMER_CARE },  /* EF_SDN */
    { SIM, TELECOM "/6F4B", 11, LINEAR, PIN, PIN2, 13, 5, "00", "00" },    /* EF_EXT2 */
};

static const uint8_t services_of_flat_adn[] = { 2, 10 }; /* in EF_SST */

/* The records of EF_ARR. */
static const struct access_rules usual_rules[] = {
    { ACCESS_ALWAYS, ACCESS_ADM, ACCESS_ADM, ACCESS_ADM }, { ACCESS_PIN, ACCESS_PIN, ACCESS_ADM, ACCESS_ADM },
    { ACCESS_PIN, ACCESS_PIN2, ACCESS_ADM, ACCESS_ADM },   { ACCESS_PIN, ACCESS_ADM, ACCESS_ADM, ACCESS_ADM },
    { ACCESS_ALWAYS, ACCESS_PIN, ACCESS_PIN, ACCESS_PIN },
};

static void set_record(struct sim_file *file, size_t record, struct bytes content)
{
    uint8_t *at = memset(sim_file_place(file, record), 0xFF, file->record_len);
    if (content.len)
        memcpy(at, content.data, size_min(content.len, file->record_len));
}

struct sim_file *fixtures_add_file(struct arena *mem, struct snapshot *snapshot, struct sim_file shape,
                                   struct bytes content)
{
    struct sim_file *file = LIST_PUSH(mem, &snapshot->files);
    *file = shape;
    file->data = arena_alloc(mem, file->record_count, file->record_len);
    for (size_t record = 1; record <= file->record_count; record++)
        set_record(file, record, content);
    return file;
}

void fixtures_offer_service(struct snapshot *snapshot, unsigned service)
{
    unsigned width = snapshot->is_2g ? 2 : 1, at = (service - 1) * width;
    struct sim_file *table = snapshot_find_in(snapshot, snapshot->is_2g ? GSM : USIM, FID_SERVICE_TABLE);
    table->data[at / 8] |= (uint8_t)(((1U << width) - 1) << at % 8);
}

static struct bytes decoded(struct arena *mem, const char *hex)
{
    struct bytes bytes = { 0 };
    hex_decode(mem, bytes_of(hex), &bytes);
    return bytes;
}

static void add_fixture(struct arena *mem, struct snapshot *snapshot, const struct fixture *row)
{
    struct sim_file shape = { row->path,
                              row->structure,
                              0,
                              row->read,
                              row->update,
                              .record_len = row->record_len,
                              .record_count = row->record_count };
    set_record(fixtures_add_file(mem, snapshot, shape, decoded(mem, row->others)), 1,
               decoded(mem, row->first));
    if (row->service)
        fixtures_offer_service(snapshot, row->service);
}

static void add_dir_and_arr(struct arena *mem, struct snapshot *snapshot)
{
    struct sim_file dir = { PATH_DIR,         FILE_LINEAR_FIXED, 0x1E, ACCESS_ALWAYS, ACCESS_ADM,
                            .record_len = 38, .record_count = 2 };
    set_record(fixtures_add_file(mem, snapshot, dir, (struct bytes){ 0 }), 1,
               dir_encode(mem, path_aid(mem, USIM), "USIM"));

    struct sim_file shape = { PATH_ARR,
                              FILE_LINEAR_FIXED,
                              0x06,
                              ACCESS_ALWAYS,
                              ACCESS_ADM,
                              .record_len = 48,
                              .record_count = COUNT_OF(usual_rules) };
    struct sim_file *arr = fixtures_add_file(mem, snapshot, shape, (struct bytes){ 0 });
    for (size_t i = 0; i < COUNT_OF(usual_rules); i++) {
        struct buffer rule = { .mem = mem };
        arr_encode(&rule, usual_rules[i]);
        set_record(arr, i + 1, buffer_bytes(&rule));
    }
}

struct snapshot fixtures_make(struct arena *mem, unsigned groups, const char *iccid)
{
    struct snapshot snapshot = { .is_2g = groups & FIXTURES_2G };
    struct sim_file serial = { PATH_ICCID, FILE_TRANSPARENT,        snapshot.is_2g ? 0 : 0x02, ACCESS_ALWAYS,
                               ACCESS_ADM, .record_len = ICCID_LEN, .record_count = 1 };
    fixtures_add_file(mem, &snapshot, serial, iccid_encode(mem, iccid));
    if (!snapshot.is_2g)
        add_dir_and_arr(mem, &snapshot);
    for (const struct fixture *row = fixtures; row < fixtures + COUNT_OF(fixtures); row++)
        if (row->groups & groups)
            add_fixture(mem, &snapshot, row);
    for (size_t i = 0; snapshot.is_2g && i < COUNT_OF(services_of_flat_adn); i++)
        fixtures_offer_service(&snapshot, services_of_flat_adn[i]);
    return snapshot;
}
