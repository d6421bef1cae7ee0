/* What a cell of a sheet of contacts looks like, and what a spreadsheet may have done to it. */
#pragma once

#include "codec/text/date.h"

/* A telephone number, or the remains of one. */
bool cell_is_number(const char *cell);
bool cell_is_email(const char *cell);

/* Whether a spreadsheet has calculated with a number, so that its digits are lost: 4.47701E+11, #ERROR! */
bool cell_is_spoilt_number(const char *cell);

/* Without the ".0" or the thousands separators of a cell that was formatted as an amount. */
const char *cell_number(struct arena *mem, const char *cell);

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
