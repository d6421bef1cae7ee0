/* A day of the calendar, without time or zone, as birthdays have it. */
#pragma once

#include "base/arena.h"

enum {
    /* A leap year before any living person's birth, for formats that cannot leave the year out. */
    DATE_PLACEHOLDER_YEAR = 1604
};

struct date {
    int year; /* 0: not known */
    int month, day;
};

enum date_style {
    DATE_BASIC,    /* 19800321, --0321 */
    DATE_EXTENDED, /* 1980-03-21, --03-21 */
};

bool date_is_valid(struct date date);

/* Reads either style of ISO 8601, and ignores a time of day that follows. */
bool date_parse(struct bytes text, struct date *date);
char *date_format(struct arena *mem, struct date date, enum date_style style);
