/* Time, always in milliseconds. */
#pragma once

#include "base/arena.h"

#define CLOCK_SECOND INT64_C(1000)
#define CLOCK_MINUTE (60 * CLOCK_SECOND)
#define CLOCK_HOUR (60 * CLOCK_MINUTE)
#define CLOCK_DAY (24 * CLOCK_HOUR)

/* Since 1970-01-01 UTC: for what is stored or shown. */
int64_t clock_now(void);

/* Since an arbitrary moment, and never backwards: for deadlines. */
int64_t clock_steady(void);

void clock_sleep(int64_t duration);

/* RFC 3339 in UTC, such as 2024-05-06T07:08:09.010Z. */
char *clock_format(struct arena *mem, int64_t time);
