/* What a cell of a sheet of contacts looks like, and what a spreadsheet may have done to it. */
#pragma once

#include "codec/text/date.h"

/* A telephone number, or the remains of one. */
bool cell_is_number(const char *cell);
bool cell_is_email(const char *cell);

/* One with more digits than a room or a member of staff has. */
bool cell_is_long_number(const char *cell);

/* One that can hardly be anything else, with its + or 0 and an area code. */
bool cell_is_plainly_number(const char *cell);

/* Words, and no stand-in for a number. */
bool cell_is_mostly_letters(const char *cell);

/* What people write for nothing: "-", "n/a". */
bool cell_is_placeholder(const char *cell);

/* Whether a spreadsheet has calculated with a number, so that its digits are lost: 4.47701E+11, #ERROR! */
bool cell_is_spoilt_number(const char *cell);

/* Without the ".0" or the thousands separators of a cell that was formatted as an amount. */
const char *cell_number(struct arena *mem, const char *cell);

struct written_number {
    const char *number, *remark; /* "07700 900001" and "home", or "" */
};

/* Moves the first number off a cell such as "07700 900001 (home) / 07700 900002". */
struct written_number cell_take_number(struct arena *mem, struct bytes *rest);

enum date_order {
    DATE_ORDER_UNKNOWN = 0,
    DATE_DAY_FIRST = 1,
    DATE_MONTH_FIRST = 2,
    DATE_ORDER_MIXED = DATE_DAY_FIRST | DATE_MONTH_FIRST,
};

/* What a date such as 21/03/1980 gives away about the order of its neighbours. */
enum date_order cell_date_order(const char *cell);

/* False if it is no date, or if it could be two and `order` does not say which. */
bool cell_date(const char *cell, enum date_order order, struct date *date);
