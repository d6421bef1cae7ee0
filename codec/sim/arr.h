/* Access rules (TS 102 221 9.2), as an FCP or a record of EF_ARR holds them. */
#pragma once

#include "base/buffer.h"
#include "codec/sim/snapshot.h"

#define PATH_ARR "3F00/2F06"

/* Key references, TS 102 221 9.5.1. */
enum {
    KEY_PIN = 0x01,
    KEY_ADM = 0x0A,
    KEY_UNIVERSAL_PIN = 0x11,
    KEY_PIN2 = 0x81,
};

/* What each operation on an EF needs. Where a rule offers a choice, this is the easiest. */
struct access_rules {
    enum access read, update, deactivate, activate;
};

extern const struct access_rules access_rules_unknown;

/* ACCESS_PIN, ACCESS_PIN2, ACCESS_ADM or ACCESS_UNKNOWN. */
enum access arr_access_of_key(uint8_t key);

/* The expanded format of EF_ARR and FCP tag AB. An operation that the rule leaves out is never allowed;
 * a blank or unreadable rule is unknown throughout. */
struct access_rules arr_decode(struct bytes rule);
void arr_encode(struct buffer *out, struct access_rules rules);

/* The compact format of FCP tag 8C, which can only tell "always" and "never" for certain. */
struct access_rules arr_decode_compact(struct bytes rule);

/* "always", "pin", "pin2", "adm", "never" or "unknown". */
const char *access_name(enum access access);
