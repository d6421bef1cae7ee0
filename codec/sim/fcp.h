/* What a card says about a file when it is selected: the FCP of a UICC (TS 102 221 11.1.1.3), or the response
 * of a 2G SIM (TS 51.011 9.2.1). */
#pragma once

#include "base/error.h"
#include "codec/sim/arr.h"
#include "codec/sim/pin_code.h"

enum {
    SFI_MAX = 30,
    SFI_MASK = 0x1F,
    TRANSPARENT_MAX_LEN = 0x8000, /* what the offset of READ BINARY reaches */
};

/* One of the two PINs, as a directory reports it. */
struct pin_status {
    uint8_t key; /* its key reference; 0 if the directory names none */
    bool is_enabled;
    int tries_left, unblock_tries_left; /* only a 2G SIM tells them here */
};

struct fcp {
    bool is_directory;
    uint16_t fid;     /* 0 for an application without one */
    struct bytes aid; /* a view of the response */
    struct pin_status pin, pin2;

    enum file_structure structure;
    size_t record_len, record_count; /* a transparent file is one record */
    uint8_t sfi;                     /* 0: none */
    bool is_deactivated;
    struct access_rules rules; /* unknown where they stand in EF_ARR, in: */
    uint16_t arr_fid;
    uint8_t arr_record;
};

/* Takes either form. A BER-TLV file is ERROR_UNSUPPORTED. */
bool fcp_decode(struct bytes response, struct fcp *out, struct error *err);

/* Whether a response has the form of a 2G SIM's. */
bool fcp_is_2g(struct bytes response);

/* The EF that `fcp` describes, without its content. */
struct sim_file fcp_file(const struct fcp *fcp, const char *path);

/* What a UICC would answer. */
void fcp_encode(struct buffer *out, const struct fcp *fcp);
