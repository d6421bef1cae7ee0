/* EF_ICCID (TS 102 221 13.2): the card's serial number, in swapped BCD. */
#pragma once

#include "base/error.h"
#include "codec/sim/snapshot.h"

enum {
    ICCID_LEN = 10,
    ICCID_MAX_DIGITS = 2 * ICCID_LEN,
};

/* The digits without their padding. Some issuers use the nibbles A to F inside the number; those come out
 * as lower-case letters. NULL if the content is blank or not ICCID_LEN bytes. */
char *iccid_decode(struct arena *mem, struct bytes content);

/* The ICCID of the card that a snapshot was read from. */
bool iccid_of(struct arena *mem, const struct snapshot *snapshot, const char **iccid, struct error *err);

/* Whether iccid_decode could have given this text. The check digit is not tested: real cards get it wrong. */
bool iccid_is_valid(const char *text);

/* The file's content for a valid ICCID. */
struct bytes iccid_encode(struct arena *mem, const char *iccid);

/* An ICCID of 19 digits with a right check digit (ITU-T E.118), under a country code that nobody has. */
char *iccid_invent(struct arena *mem, uint64_t serial);
