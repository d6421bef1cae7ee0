/* Calendars (RFC 5545, written by libical) that calendar programs can subscribe to or import. An event keeps
 * its UID from one request to the next. Times are in milliseconds since 1970. */
#pragma once

#include "codec/sim/calls.h"
#include "codec/vcard/vcard.h"

#define FEED_MEDIA_TYPE "text/calendar; charset=utf-8"

struct feed;

struct feed *feed_open(struct arena *mem, const char *title);

/* A yearly event of a whole day for the contact's birthday, and another for the anniversary. */
void feed_add_contact(struct feed *feed, const struct vcard *card, int64_t modified);

/* An event for each call that has a time. */
void feed_add_calls(struct feed *feed, const char *iccid, const struct calls *calls, int64_t now);

/* Gives the calendar, in the feed's arena, and frees all else. */
struct bytes feed_close(struct feed *feed);
