#include "codec/text/timestamp.h"

#include <time.h>

#include "codec/text/ascii.h"
#include "codec/text/date.h"

enum {
    MILLISECONDS = 1000,
    TM_FIRST_YEAR = 1900,
};

/* Passes ".123456", if it is there, and keeps the milliseconds. */
static const char *take_fraction(const char *rest, int64_t *milliseconds)
{
    if (rest[0] != '.' || !ascii_is_digit(rest[1]))
        return rest;
    int64_t weight = MILLISECONDS;
    for (rest++; ascii_is_digit(*rest); rest++) {
        weight /= 10;
        *milliseconds += weight * (*rest - '0');
    }
    return rest;
}

bool timestamp_parse(const char *text, int64_t *time)
{
    struct tm civil = { 0 };
    struct tm zone = { 0 };
    int64_t milliseconds = 0;
    const char *rest = strptime(text, "%Y-%m-%dT%H:%M:%S", &civil);
    rest = rest ? strptime(take_fraction(rest, &milliseconds), "%z", &zone) : NULL;
    if (!rest || *rest != '\0' ||
        !date_is_valid((struct date){ civil.tm_year + TM_FIRST_YEAR, civil.tm_mon + 1, civil.tm_mday }))
        return false;
    *time = (timegm(&civil) - zone.tm_gmtoff) * MILLISECONDS + milliseconds;
    return *time > 0;
}
