/* The calls that a phone has noted on the card: EF_ICI and EF_OCI with their timers (TS 31.102 4.2.33 to
 * 4.2.36), and EF_LND (TS 51.011 10.5.8). */
#pragma once

#include "codec/sim/snapshot.h"
#include "codec/sim/timestamp.h"

enum call_kind {
    CALL_INCOMING,
    CALL_MISSED,
    CALL_OUTGOING,
    CALL_DIALLED, /* of EF_LND, which has neither time nor duration */
};

enum {
    CALL_SECONDS_UNKNOWN = -1
};

struct call {
    enum call_kind kind;
    const char *number; /* "" if it was withheld */
    const char *name;   /* that of the linked entry, else as the phone noted it; "" for a hidden entry */
    struct timestamp time;
    int32_t seconds;
    const char *file;
    size_t record;
};

struct calls LIST_OF(struct call);

struct call_log {
    struct calls calls; /* newest first, then those without a time */
    int32_t incoming_seconds, outgoing_seconds;
    struct strings warnings; /* each names a file and a record */
};

/* The snapshot must hold the phonebooks too, so that links are followed and hidden entries known. */
struct call_log call_log_decode(struct arena *mem, const struct snapshot *snapshot);

/* "incoming", "missed", "outgoing" or "dialled". */
const char *call_kind_name(enum call_kind kind);
