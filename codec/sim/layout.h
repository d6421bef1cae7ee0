/* The layout of one book: its files in a snapshot, sorted by what they are for. */
#pragma once

#include "codec/sim/catalogue.h"
#include "codec/sim/entry.h"
#include "codec/sim/pbr.h"

enum {
    BACK_LINK_LEN = 2, /* the SFI and the record of EF_ADN that end a type 2 record */
    PBID_LEN = 14,
    MOST_RECORDS = 254, /* FF is no record number */
    EMERGENCY_CODE_LEN = 3,
    PBC_MODIFIED = 0x01,
};

/* How the warning about a file that the snapshot lacks ends. */
#define FLAW_MISSING "is listed in EF_PBR but missing"

/* A file that holds one further field of each entry: EF_ANR, EF_SNE, EF_EMAIL or EF_PURI. */
struct field_file {
    struct sim_file *file;
    enum file_role role;
    enum link_type type;
    size_t iap_index;
    enum field_kind kind;
    uint8_t place;
    size_t body_len; /* of a record, without its back link */
};

struct field_files LIST_OF(struct field_file);

/* The files of one EF_PBR record, or one list file with its extension. */
struct file_set {
    uint8_t number;   /* the EF_PBR record; of a list, its format plus 1 */
    const char *name; /* of the master file */
    enum record_format format;
    size_t name_len;    /* of the alpha field in a master record of FORMAT_NUMBER */
    uint8_t listed_sfi; /* what EF_PBR says of the master, which may not be what its FCP says */
    /* By role; files[ROLE_ADN] is the master, whatever its name. NULL where the set has no usable one, and
     * for the roles that are in `fields`. */
    struct sim_file *files[ROLE_COUNT];
    struct field_files fields;
};

struct file_sets LIST_OF(struct file_set);
struct file_pointers LIST_OF(const struct sim_file *);

struct layout {
    enum sim_book_kind kind;
    const char *suffix;    /* what follows the ICCID in the book's id: "", "-local", "-fdn" */
    const char *directory; /* of its first set */
    struct bytes aid;      /* of the USIM that a local phonebook belongs to; else empty */
    uint8_t hiding_usim;   /* the EF_DIR record that EF_PBC names to hide an entry */
    enum access update;    /* never ACCESS_UNKNOWN */
    bool is_withheld;      /* its entries are deactivated or closed to us: unknown, not none */
    struct file_sets sets;
    struct sim_file *psc, *cc, *puid; /* all three, or none */
    /* Files outside the book whose records end with a pointer into its extension file. */
    struct file_pointers sharers;
    bool has_unseen_sharers; /* more of those, which the snapshot lacks: nothing may be purged */
    struct strings warnings;
};

struct layouts LIST_OF(struct layout);

/* Every book that the snapshot holds, pointing into it, in the order of their kinds. A phonebook with EF_PBC
 * gives a hidden book too, which has the same files. */
struct layouts layouts_find(struct arena *mem, const struct snapshot *snapshot);

/* The book with this suffix, or NULL. */
const struct layout *layouts_get(const struct layouts *layouts, const char *suffix);

/* Whether none but the card's issuer can change the book. */
bool layout_is_read_only(const struct layout *layout);

/* The phonebook identifier (TS 31.102 4.4.2.12.2) from EF_ICCID, the AID of a local phonebook or none, and
 * EF_PSC. */
struct bytes pbid_make(struct arena *mem, struct bytes iccid, struct bytes aid, struct bytes psc);

/* The SFI by which type 2 records link back to the set, or 0. The FCP is trusted over EF_PBR. */
uint8_t file_set_sfi(const struct file_set *set);

/* The file of a set that holds fields of this kind and place, or NULL. */
const struct field_file *file_set_field(const struct file_set *set, enum field_kind kind, uint8_t place);
