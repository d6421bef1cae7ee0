/* The time of a message or a call (TS 23.040 9.2.3.11): local, with its zone, in swapped BCD. */
#pragma once

#include "codec/text/date.h"

enum {
    TIMESTAMP_LEN = 7
};

struct timestamp {
    bool is_known, has_zone;
    struct date date;
    int hour, minute, second;
    int zone_minutes; /* east of Greenwich */
};

/* Not known if it is blank, or no real time. */
struct timestamp timestamp_decode(struct bytes field);

/* ISO 8601, such as 2024-05-06T07:08:09+02:00, with an offset if it has a zone; NULL if not known. */
const char *timestamp_format(struct arena *mem, const struct timestamp *time);

/* Seconds since 1970, taking a missing zone for UTC; 0 if not known. */
int64_t timestamp_seconds(const struct timestamp *time);
