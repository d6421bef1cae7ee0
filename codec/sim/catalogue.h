/* Which files make each of a card's books. The phonebook proper describes itself in EF_PBR; every other book
 * is a list in a file or two of fixed identifier, and has a row here. */
#pragma once

#include "codec/sim/snapshot.h"

#define PATH_GLOBAL_PHONEBOOK PATH_TELECOM "/5F3A"

/* In the order in which a card's books are listed and synced. */
enum sim_book_kind {
    SIM_BOOK_GLOBAL,
    SIM_BOOK_LOCAL,
    SIM_BOOK_HIDDEN,
    SIM_BOOK_ICE,
    SIM_BOOK_MSISDN,
    SIM_BOOK_FDN,
    SIM_BOOK_BDN,
    SIM_BOOK_SDN,
    SIM_BOOK_ECC,
    SIM_BOOK_KIND_COUNT,
};

enum record_format {
    FORMAT_NUMBER,         /* name and dialling number, as EF_ADN */
    FORMAT_URI,            /* URI and name, as EF_FDNURI */
    FORMAT_FREE,           /* label and text: EF_ICE_FF */
    FORMAT_EMERGENCY_CODE, /* EF_ECC */
    FORMAT_COUNT,
};

/* The directory of a file, and the cards on which it counts. */
enum list_home {
    HOME_USIM,         /* the first USIM */
    HOME_TELECOM,      /* DF_TELECOM of any card */
    HOME_TELECOM_2G,   /* DF_TELECOM of a card without a USIM */
    HOME_GSM,          /* DF_GSM of a card without a USIM */
    HOME_NO_PHONEBOOK, /* DF_TELECOM of a card without a usable DF_PHONEBOOK there */
};

struct list_file {
    enum sim_book_kind kind;
    const char *name;
    enum list_home home;
    uint16_t fid, extension_fid; /* 0: no extension file */
    enum record_format format;
    uint8_t trailer_len;            /* bytes after the number, which we keep as they are */
    uint8_t service, other_service; /* in EF_UST or EF_SST; either will do, and 0 needs none */
    enum access update;             /* the standard's rule, for a card that does not tell its own */
};

enum {
    UST_LOCAL_PHONEBOOK = 1
};

extern const struct list_file list_files[];
extern const size_t list_file_count;

/* "global", "fdn" and so on. */
const char *sim_book_kind_name(enum sim_book_kind kind);

/* Whether the service table of a USIM, or with PATH_GSM that of a 2G SIM, offers a service.
 * A table that the snapshot lacks rules nothing out. */
bool catalogue_has_service(const struct snapshot *snapshot, const char *directory, unsigned service);

/* The directory that holds this file on this card, or NULL if the row is not for this card or its service
 * tables rule the file out. It needs only EF_DIR, the service tables and the global phonebook in the
 * snapshot. */
const char *catalogue_directory(struct arena *mem, const struct snapshot *snapshot,
                                const struct list_file *row);
