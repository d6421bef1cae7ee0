#include "codec/text/date.h"

#include "codec/text/ascii.h"

enum {
    LAST_YEAR = 9999
};

bool date_is_valid(struct date date)
{
    static const int month_lengths[] = { 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
    bool is_leap = date.year % 4 == 0 && (date.year % 100 != 0 || date.year % 400 == 0);
    if (date.year < 0 || date.year > LAST_YEAR || date.month < 1 || date.month > (int)COUNT_OF(month_lengths))
        return false;
    return date.day >= 1 && date.day <= month_lengths[date.month - 1] - (date.month == 2 && !is_leap);
}

/* Takes the digits of one field, and the dash before them if there is one. */
static bool take_field(struct bytes *rest, size_t len, int *value)
{
    struct bytes digits;
    if (ascii_starts_with(*rest, "-"))
        *rest = bytes_slice(*rest, 1, SIZE_MAX);
    if (!bytes_take(rest, len, &digits))
        return false;
    for (size_t i = 0; i < len; i++) {
        if (!ascii_is_digit(digits.data[i]))
            return false;
        *value = *value * 10 + digits.data[i] - '0';
    }
    return true;
}

bool date_parse(struct bytes text, struct date *date)
{
    struct date read = { 0 };
    text = ascii_trim(text);
    if (ascii_starts_with(text, "--"))
        text = bytes_slice(text, 2, SIZE_MAX);
    else if (!take_field(&text, 4, &read.year))
        return false;
    if (!take_field(&text, 2, &read.month) || !take_field(&text, 2, &read.day) || !date_is_valid(read))
        return false;
    if (text.len > 0 && text.data[0] != 'T' && text.data[0] != ' ')
        return false;
    *date = read;
    return true;
}

char *date_format(struct arena *mem, struct date date, enum date_style style)
{
    const char *dash = style == DATE_EXTENDED ? "-" : "";
    if (date.year == 0)
        return arena_printf(mem, "--%02d%s%02d", date.month, dash, date.day);
    return arena_printf(mem, "%04d%s%02d%s%02d", date.year, dash, date.month, dash, date.day);
}
