#include "codec/image/profile.h"

#include <string.h>

#include "base/hex.h"
#include "codec/image/fixtures.h"
#include "codec/sim/catalogue.h"
#include "codec/sim/fid.h"
#include "codec/sim/layout.h"
#include "codec/sim/path.h"

enum {
    USUAL_SLOTS = 250,
    SETS_MAX = 2,
};

/* Of a record without its back link, and of a type 2 or 3 file. */
struct file_size {
    uint8_t len, count;
};

struct phonebook_shape {
    const char *pbr[SETS_MAX];
    uint8_t slots;                      /* 0: USUAL_SLOTS */
    struct file_size sizes[ROLE_COUNT]; /* where they differ from usual_sizes */
};

struct profile {
    const char *name, *summary;
    unsigned fixtures; /* of enum fixture_group */
    const struct phonebook_shape *global, *local;
};

static const struct file_size usual_sizes[ROLE_COUNT] = {
    [ROLE_ADN] = { 34 },       [ROLE_IAP] = { 2 }, [ROLE_EXT1] = { 13, 10 },   [ROLE_SNE] = { 18, 250 },
    [ROLE_ANR] = { 15, 250 },  [ROLE_PBC] = { 2 }, [ROLE_GRP] = { 3 },         [ROLE_AAS] = { 10, 10 },
    [ROLE_GAS] = { 16, 5 },    [ROLE_UID] = { 2 }, [ROLE_EMAIL] = { 48, 150 }, [ROLE_CCP1] = { 15, 5 },
    [ROLE_PURI] = { 48, 150 },
};

static const struct phonebook_shape sysmocom = { {
    "a81e c0034f3a01 c1034f3202 c3034f5414 c5034f0904 c6034f5212 c9034f2109 a90a c4034f1108 ca034f500d"
    "aa14 c2034f4a03 c7034f4b06 c8034f5313 cb034f4f16",
} };

static const struct phonebook_shape no_counters = {
    { "a80a c0034f3a01 c5034f6904 aa0a c2034f4a08 cb034f3d09" }
};

static const struct phonebook_shape no_ext1 = { { "a80a c0034f0202 c5034f0404" }, .sizes[ROLE_ADN] = { 30 } };

#define SHARED_FILES "a90a c4034f1508 c3034f1609 aa14 c2034f4a03 c7034f1306 c8034f1407 cb034f3d0f"
static const struct phonebook_shape shared_type2 = {
    { "a819 c0034f3a02 c5034f1104 c6034f1205 c1034f1001 c9034f170a" SHARED_FILES,
      "a819 c0034f3b11 c5034f2510 c6034f2814 c1034f1812 c9034f3115" SHARED_FILES },
    .sizes = { [ROLE_ADN] = { 32 },
               [ROLE_IAP] = { 3 },
               [ROLE_GRP] = { 5 },
               [ROLE_SNE] = { 18, 50 },
               [ROLE_EXT1] = { 13, 20 } },
};

static const struct phonebook_shape few_emails = {
    { "a819 c0034f3a0a c1034f150c c5034f0901 c9034f1605 c4034f1102 a90a ca034f5109 c3034f1904"
      "aa0a c2034f1203 cb034f3d08" },
    .sizes = { [ROLE_ADN] = { 30 }, [ROLE_ANR] = { 17 }, [ROLE_EMAIL] = { 40, 25 }, [ROLE_SNE] = { 14, 25 } },
};

static const struct phonebook_shape tiny = {
    { "a80f c0034f3a01 c5034f0909 c9034f210b aa0e c2034f4a08 c7024f4b cb034f3d0f" },
    .slots = 2,
    .sizes[ROLE_AAS] = { 40, 10 },
};

static const struct phonebook_shape ts48 = {
    { "a823 c0034f3a0a c1034f1505 c5034f0901 c6034f4c0b ca034f5109 c3034f1904 c9034f1606"
      "a90f c4034f1102 c4034f1307 ca034f1408 aa12 c2034f1203 cb034f3d0c c7024f4b c8024f4d" },
    .sizes[ROLE_IAP] = { 3 },
};

#define ANNEX_G_TYPE3 "aa0f c2034f4a08 c7034f4b14 c8034f4c15"
static const struct phonebook_shape annex_g = { {
    "a832 c0034f3a01 c5034f0902 c6034f2603 c4034f1104 c4034f1305 c4034f1506 c3034f1907 c9034f2112"
    "ca034f5009 cc034f5416" ANNEX_G_TYPE3,
    "a832 c0034f3b0a c5034f0a0b c6034f250c c4034f120d c4034f140e c4034f160f c3034f1a10 c9034f2013"
    "ca034f5111 cc034f5517" ANNEX_G_TYPE3,
} };

#define NO_IAP_TYPE3 "aa0f c2034f4a0c c8034f4c0b c7034f4b0d"
static const struct phonebook_shape no_iap = { {
    "a819 c0034f3901 c5034f4109 c4034f5a03 c6034f5105 c9034f6107 a90a ca034f710f c3034f7313" NO_IAP_TYPE3,
    "a819 c0034f3a02 c5034f420a c4034f5b04 c6034f5206 c9034f6208 a90a ca034f7210 c3034f7414" NO_IAP_TYPE3,
} };

static const struct profile profiles[] = {
    { "standard", "A sysmocom USIM: 250 entries with a second number, e-mail and groups", FIXTURES_USIM,
      &sysmocom },
    { "full", "The same, with the further books, calls and messages", FIXTURES_USIM | FIXTURES_USIM_FURTHER,
      &sysmocom },
    { "local", "The same as standard, with a second phonebook inside the USIM", FIXTURES_USIM, &sysmocom,
      &annex_g },
    { "no-counters", "Names and numbers only, without UIDs or a change counter", FIXTURES_USIM,
      &no_counters },
    { "no-ext1", "Names and numbers of up to 20 digits", FIXTURES_USIM, &no_ext1 },
    { "shared-type2", "500 entries in two sets that share their type 2 files", FIXTURES_USIM, &shared_type2 },
    { "few-emails", "250 entries, of which 25 can have e-mail", FIXTURES_USIM, &few_emails },
    { "tiny", "Two entries in all", FIXTURES_USIM, &tiny },
    { "ts48", "The GSMA test profile, with e-mail as both type 1 and type 2", FIXTURES_USIM, &ts48 },
    { "annex-g", "The example of TS 31.102: 500 entries with four numbers and a URI", FIXTURES_USIM,
      &annex_g },
    { "no-iap", "Type 2 files without EF_IAP, against the standard", FIXTURES_USIM, &no_iap },
    { "no-phonebook", "A USIM that has only the 2G EF_ADN", FIXTURES_USIM | FIXTURES_FLAT_ADN },
    { "2g", "A 2G SIM with its further books, calls and messages", FIXTURES_2G | FIXTURES_FLAT_ADN },
};

const struct profile *profile_at(size_t index)
{
    return index < COUNT_OF(profiles) ? &profiles[index] : NULL;
}

const struct profile *profile_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(profiles); i++)
        if (strcmp(profiles[i].name, name) == 0)
            return &profiles[i];
    return NULL;
}

const char *profile_name(const struct profile *profile)
{
    return profile->name;
}

const char *profile_summary(const struct profile *profile)
{
    return profile->summary;
}

static void add_listed_file(struct arena *mem, struct snapshot *snapshot, const char *directory,
                            const struct phonebook_shape *shape, const struct pbr_file *listed, size_t slots)
{
    struct file_size size =
        shape->sizes[listed->role].len ? shape->sizes[listed->role] : usual_sizes[listed->role];
    struct sim_file file = {
        path_join(mem, directory, listed->fid),
        FILE_LINEAR_FIXED,
        listed->sfi,
        ACCESS_PIN,
        ACCESS_PIN,
        .record_len = size.len + (listed->type == LINK_BY_IAP ? BACK_LINK_LEN : 0U),
        .record_count = listed->type == LINK_BY_RECORD_NUMBER ? slots : size.count,
    };
    if (!snapshot_find(snapshot, file.path))
        fixtures_add_file(mem, snapshot, file, file_role_blank(mem, listed->role, file.record_len));
}

static void add_counter(struct arena *mem, struct snapshot *snapshot, const char *path, size_t len)
{
    struct sim_file file = {
        path, FILE_TRANSPARENT, .read = ACCESS_PIN, .update = ACCESS_PIN, .record_len = len, .record_count = 1
    };
    fixtures_add_file(mem, snapshot, file, (struct bytes){ arena_alloc(mem, len, 1), len });
}

static void add_phonebook(struct arena *mem, struct snapshot *snapshot, const char *parent,
                          const struct phonebook_shape *shape, size_t slots)
{
    const char *directory = path_join(mem, parent, FID_DF_PHONEBOOK);
    struct bytes records[SETS_MAX] = { 0 };
    size_t count = 0;
    for (; count < SETS_MAX && shape->pbr[count]; count++)
        hex_decode(mem, bytes_of(shape->pbr[count]), &records[count]);
    struct sim_file pbr = {
        path_join(mem, directory, FID_PBR), FILE_LINEAR_FIXED,    0, ACCESS_PIN, ACCESS_ADM,
        .record_len = records[0].len,       .record_count = count
    };
    uint8_t *pbr_data = fixtures_add_file(mem, snapshot, pbr, records[0])->data;
    if (slots == 0)
        slots = shape->slots ? shape->slots : USUAL_SLOTS;
    bool has_uids = false;
    for (size_t set = 0; set < count; set++) {
        struct pbr_files files = { 0 };
        struct error none;
        memcpy(pbr_data + set * pbr.record_len, records[set].data, pbr.record_len);
        pbr_decode(mem, records[set], &files, &none);
        LIST_FOR_EACH (const struct pbr_file, listed, &files) {
            add_listed_file(mem, snapshot, directory, shape, listed, slots);
            has_uids |= listed->role == ROLE_UID;
        }
    }
    if (has_uids) {
        add_counter(mem, snapshot, path_join(mem, directory, FID_PSC), PSC_LEN);
        add_counter(mem, snapshot, path_join(mem, directory, FID_CC), CC_LEN);
        add_counter(mem, snapshot, path_join(mem, directory, FID_PUID), UID_LEN);
    }
}

struct image profile_make(struct arena *mem, const struct profile *profile, const char *iccid, size_t slots)
{
    struct snapshot snapshot = fixtures_make(mem, profile->fixtures, iccid);
    struct sim_file *flat_adn = snapshot_find_in(&snapshot, PATH_TELECOM, FID_ADN_2G);
    if (flat_adn)
        flat_adn->record_count = slots ? slots : USUAL_SLOTS;
    if (profile->global)
        add_phonebook(mem, &snapshot, PATH_TELECOM, profile->global, slots);
    if (profile->local) {
        add_phonebook(mem, &snapshot, FIXTURES_USIM_PATH, profile->local, slots);
        fixtures_offer_service(&snapshot, UST_LOCAL_PHONEBOOK);
    }
    return image_of(snapshot);
}
