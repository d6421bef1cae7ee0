/* Calendars (RFC 5545, written by libical) that calendar programs can subscribe to or import. An event keeps
 * its UID from one request to the next. `now` is in milliseconds since 1970. */
#pragma once

#include "codec/sim/snapshot.h"
#include "codec/vcard/vcard.h"

#define FEED_MEDIA_TYPE "text/calendar; charset=utf-8"

/* A yearly event of a whole day for each birthday and each anniversary. */
struct bytes feed_of_birthdays(struct arena *mem, const char *book_name, const struct vcards *cards,
                               int64_t now);

/* An event for each call of calls.h that has a time. */
struct bytes feed_of_calls(struct arena *mem, const struct snapshot *snapshot, int64_t now);
