#include "codec/csv/cell.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "codec/text/ascii.h"
#include "codec/text/phone.h"
#include "codec/text/utf8.h"

#define DIGITS "0123456789"

enum {
    FEWEST_DIGITS = 3, /* 112 */
    FEWEST_DIGITS_OF_SUBSCRIBER = 7,
    LONGEST_NUMBER = 64, /* in bytes, with its separators and a remark */
    DATE_FIELDS = 3,
    MONTHS = 12,
    FIRST_FULL_YEAR = 1000,
    /* Fewer digits before ".00" may be a number written with dots. */
    FEWEST_DIGITS_OF_AMOUNT = 7,
    THOUSANDS_GROUP_LEN = 4, /* with its comma */
};

static const char *const spreadsheet_errors[] = { "#ERROR!", "#NAME?",  "#VALUE!", "#REF!",
                                                  "#NUM!",   "#DIV/0!", NULL };

static const char *const placeholders[] = { "-",    "--", "\u2013", "\u2014", "?",    "n/a",
                                            "#n/a", "na", "nan",    "none",   "null", NULL };

/* A comma without a space is a pause. */
static const char *const joiners[] = { "\n", "\r", "/", ";", ", ", "|", "&", " or " };

static const char *after_digits(const char *text)
{
    return text + strspn(text, DIGITS);
}

static bool is_digits(const char *text)
{
    return *text && !*after_digits(text);
}

static bool is_scientific(const char *cell)
{
    const char *start = cell + (*cell == '+'), *at = after_digits(start);
    if (at == start)
        return false;
    if (*at == '.' || *at == ',')
        at = after_digits(at + 1);
    return (*at == 'E' || *at == 'e') && is_digits(at + 1 + (at[1] == '+'));
}

/* +1-555-0100 comes out as a negative sum, and a column that is too narrow as a row of hashes. */
bool cell_is_spoilt_number(const char *cell)
{
    return is_scientific(cell) || ascii_is_among(cell, spreadsheet_errors) ||
           (*cell == '-' && is_digits(cell + 1)) || strncmp(cell, "####", 4) == 0;
}

/* 0 if the text has anything that a number has not. */
static size_t count_digits(struct bytes text)
{
    size_t digits = 0;
    for (uint32_t character; utf8_take(&text, &character);) {
        bool is_dialled = character <= '~' && strchr("+*#,", (int)character);
        if (ascii_is_digit((int)phone_ascii_digit(character)))
            digits++;
        else if (character == '\t' || !(is_dialled || phone_is_separator(character)))
            return 0;
    }
    return digits;
}

static bool has_digits(const char *cell, size_t fewest)
{
    struct date date;
    bool is_date = strpbrk(cell, "-/.") &&
                   (cell_date(cell, DATE_DAY_FIRST, &date) || cell_date(cell, DATE_MONTH_FIRST, &date));
    return is_scientific(cell) || (count_digits(bytes_of(cell)) >= fewest && !is_date);
}

bool cell_is_number(const char *cell)
{
    return has_digits(cell, FEWEST_DIGITS);
}

bool cell_is_long_number(const char *cell)
{
    return has_digits(cell, FEWEST_DIGITS_OF_SUBSCRIBER);
}

bool cell_is_plainly_number(const char *cell)
{
    return cell_is_number(cell) && strchr("+0(", *cell) && phone_is_whole(bytes_of(cell));
}

bool cell_is_mostly_letters(const char *cell)
{
    size_t letters = 0, digits = 0;
    for (const char *at = cell; *at; at++) {
        letters += ascii_is_letter(*at);
        digits += ascii_is_digit(*at);
    }
    return letters > digits && !cell_is_placeholder(cell) && !cell_is_spoilt_number(cell);
}

bool cell_is_placeholder(const char *cell)
{
    return ascii_is_among(cell, placeholders);
}

bool cell_is_email(const char *cell)
{
    const char *at = strchr(cell, '@');
    return at && at > cell && strchr(at, '.') && !strpbrk(cell, " ,;\t");
}

/* In a number that is dialled, a comma is a pause; none has one after every third digit. */
static bool has_thousands_separators(const char *cell)
{
    const char *at = after_digits(cell);
    size_t lead = (size_t)(at - cell), groups = 0;
    for (; *at == ',' && after_digits(at + 1) == at + THOUSANDS_GROUP_LEN; at += THOUSANDS_GROUP_LEN)
        groups++;
    return lead > 0 && lead < THOUSANDS_GROUP_LEN && groups >= 2 && (!*at || strcmp(at, ".00") == 0);
}

const char *cell_number(struct arena *mem, const char *cell)
{
    char *number = arena_strdup(mem, cell), *end = number;
    bool is_grouped = has_thousands_separators(cell);
    for (const char *at = cell; *at; at++)
        if (!is_grouped || *at != ',')
            *end++ = *at;
    *end = '\0';
    size_t len = strspn(number, "+" DIGITS);
    if (len >= FEWEST_DIGITS_OF_AMOUNT &&
        ascii_is_among(number + len, (const char *[]){ ".0", ".00", ",00", NULL }))
        number[len] = '\0';
    return number;
}

/* Moves the first number off `rest`. What follows a wait and ends in # is a code, not a number. */
static struct bytes take_number(struct bytes *rest)
{
    struct bytes cell = *rest;
    for (size_t len = 0; len < size_min(cell.len, LONGEST_NUMBER); len++) {
        for (size_t i = 0; i < COUNT_OF(joiners); i++) {
            if (!ascii_starts_with(bytes_slice(cell, len, SIZE_MAX), joiners[i]))
                continue;
            *rest = utf8_trim(bytes_slice(cell, len + strlen(joiners[i]), SIZE_MAX));
            struct bytes first = bytes_slice(cell, 0, len), next = bytes_slice(*rest, 0, LONGEST_NUMBER);
            if (phone_is_whole(first) && phone_is_whole(next) && !ascii_contains(next, "#"))
                return utf8_trim(first);
        }
    }
    *rest = (struct bytes){ 0 };
    return cell;
}

struct written_number cell_take_number(struct arena *mem, struct bytes *rest)
{
    char *number = arena_text(mem, take_number(rest));
    const char *bracket = strrchr(number, '(');
    if (!bracket || bracket == number || strpbrk(bracket, DIGITS) ||
        strchr(bracket, ')') != strchr(bracket, '\0') - 1)
        return (struct written_number){ number, "" };
    struct bytes before = utf8_trim(bytes_slice(bytes_of(number), 0, (size_t)(bracket - number)));
    return (struct written_number){ arena_text(mem, before),
                                    arena_text(mem, bytes_slice(bytes_of(bracket), 1, strlen(bracket) - 2)) };
}

/* Three numbers with slashes, dots or dashes between them. */
static bool split_date(const char *cell, int fields[DATE_FIELDS])
{
    for (size_t i = 0; i < DATE_FIELDS; i++) {
        size_t len = strspn(cell, DIGITS);
        if (len == 0 || len > 4)
            return false;
        fields[i] = (int)strtol(cell, NULL, 10);
        cell += len;
        if (i + 1 < DATE_FIELDS && (!*cell || !strchr("/.-", *cell++)))
            return false;
    }
    return !*cell || *cell == ' ';
}

enum date_order cell_date_order(const char *cell)
{
    int fields[DATE_FIELDS];
    if (!split_date(cell, fields) || fields[2] < FIRST_FULL_YEAR)
        return DATE_ORDER_UNKNOWN;
    if (fields[1] > MONTHS)
        return DATE_MONTH_FIRST;
    /* Nobody who writes dots puts the month first. */
    return fields[0] > MONTHS || strchr(cell, '.') ? DATE_DAY_FIRST : DATE_ORDER_UNKNOWN;
}

/* The program never sets a locale, so the months are English. */
static bool read_spelt_date(const char *cell, struct date *date)
{
    static const char *const formats[] = { "%d %b %Y", "%d-%b-%Y", "%b %d, %Y", "%b %d %Y" };
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        struct tm fields = { 0 };
        const char *end = strptime(cell, formats[i], &fields);
        *date = (struct date){ fields.tm_year + 1900, fields.tm_mon + 1, fields.tm_mday };
        if (end && !*end && date->year >= FIRST_FULL_YEAR && date_is_valid(*date))
            return true;
    }
    return false;
}

bool cell_date(const char *cell, enum date_order order, struct date *date)
{
    int fields[DATE_FIELDS];
    if (!split_date(cell, fields))
        return date_parse(bytes_of(cell), date) || read_spelt_date(cell, date);
    if (cell_date_order(cell) != DATE_ORDER_UNKNOWN)
        order = cell_date_order(cell);
    if (fields[0] >= FIRST_FULL_YEAR)
        *date = (struct date){ .year = fields[0], .month = fields[1], .day = fields[2] };
    else if (order == DATE_DAY_FIRST || fields[0] == fields[1])
        *date = (struct date){ .year = fields[2], .month = fields[1], .day = fields[0] };
    else if (order == DATE_MONTH_FIRST)
        *date = (struct date){ .year = fields[2], .month = fields[0], .day = fields[1] };
    else
        return false;
    return date->year >= FIRST_FULL_YEAR && date_is_valid(*date);
}
