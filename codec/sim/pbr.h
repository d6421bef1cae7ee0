/* EF_PBR (TS 31.102 4.4.2.1): each record lists the files of one set of up to 254 entries. */
#pragma once

#include "base/error.h"
#include "base/list.h"

/* The files of DF_PHONEBOOK that have a fixed identifier. */
enum {
    FID_DF_PHONEBOOK = 0x5F3A,
    FID_PBR = 0x4F30,
    FID_PSC = 0x4F22,
    FID_CC = 0x4F23,
    FID_PUID = 0x4F24,
};

enum {
    PSC_LEN = 4,
    CC_LEN = 2,
    UID_LEN = 2, /* in EF_UID and EF_PUID */
};

/* In the order of their tags, from C0. */
enum file_role {
    ROLE_ADN,
    ROLE_IAP,
    ROLE_EXT1,
    ROLE_SNE,
    ROLE_ANR,
    ROLE_PBC,
    ROLE_GRP,
    ROLE_AAS,
    ROLE_GAS,
    ROLE_UID,
    ROLE_EMAIL,
    ROLE_CCP1,
    ROLE_PURI,
    ROLE_COUNT,
};

enum link_type {
    LINK_BY_RECORD_NUMBER = 1, /* type 1: the same record number as in EF_ADN */
    LINK_BY_IAP = 2,           /* type 2: a pointer in EF_IAP, and a link back */
    LINK_BY_REFERENCE = 3,     /* type 3: named in another record, and perhaps shared */
};

struct pbr_file {
    enum file_role role;
    enum link_type type;
    uint16_t fid;
    uint8_t sfi;      /* 0: none */
    size_t iap_index; /* of a type 2 file: the position of its pointer in an EF_IAP record */
};

struct pbr_files LIST_OF(struct pbr_file);

/* Lists the files in one record; an unused record has none. Files of unknown kinds are skipped.
 * A malformed record gives false, and still every file that can be made out. */
bool pbr_decode(struct arena *mem, struct bytes record, struct pbr_files *files, struct error *err);

/* "EF_ADN" and so on. */
const char *file_role_name(enum file_role role);

/* Whether files of this role are of type 3. */
bool file_role_is_shared(enum file_role role);

/* A record of `size` bytes as it is when unused (TS 31.102 Annex E). */
struct bytes file_role_blank(struct arena *mem, enum file_role role, size_t size);
