#include "codec/sim/timestamp.h"

#include <stdlib.h>
#include <time.h>

enum {
    AT_YEAR,
    AT_MONTH,
    AT_DAY,
    AT_HOUR,
    AT_MINUTE,
    AT_SECOND,
    AT_ZONE,
};

enum {
    ZONE_IS_WEST = 0x08,
    ZONE_STEP_MINUTES = 15,
    MOST_ZONE_STEPS = 14 * 4,
    FIRST_GSM_YEAR = 90, /* two digits from here up belong to the 1900s */
    NOT_BCD = 100,
};

static int swapped_bcd(uint8_t byte)
{
    int tens = byte & 0x0F, units = byte >> 4;
    return tens > 9 || units > 9 ? NOT_BCD : tens * 10 + units;
}

struct timestamp timestamp_decode(struct bytes field)
{
    if (field.len != TIMESTAMP_LEN)
        return (struct timestamp){ 0 };
    const uint8_t *at = field.data;
    int year = swapped_bcd(at[AT_YEAR]), zone_steps = swapped_bcd(at[AT_ZONE] & (uint8_t)~ZONE_IS_WEST);
    struct timestamp time = {
        .has_zone = zone_steps <= MOST_ZONE_STEPS,
        .date = { year + (year >= FIRST_GSM_YEAR ? 1900 : 2000), swapped_bcd(at[AT_MONTH]),
                  swapped_bcd(at[AT_DAY]) },
        .hour = swapped_bcd(at[AT_HOUR]),
        .minute = swapped_bcd(at[AT_MINUTE]),
        .second = swapped_bcd(at[AT_SECOND]),
    };
    if (time.has_zone)
        time.zone_minutes =
            zone_steps * (at[AT_ZONE] & ZONE_IS_WEST ? -ZONE_STEP_MINUTES : ZONE_STEP_MINUTES);
    time.is_known =
        year != NOT_BCD && date_is_valid(time.date) && time.hour < 24 && time.minute < 60 && time.second < 60;
    return time;
}

const char *timestamp_format(struct arena *mem, const struct timestamp *time)
{
    if (!time->is_known)
        return NULL;
    int offset = abs(time->zone_minutes);
    const char *zone =
        arena_printf(mem, "%c%02d:%02d", time->zone_minutes < 0 ? '-' : '+', offset / 60, offset % 60);
    return arena_printf(mem, "%sT%02d:%02d:%02d%s", date_format(mem, time->date, DATE_EXTENDED), time->hour,
                        time->minute, time->second, time->has_zone ? zone : "");
}

int64_t timestamp_seconds(const struct timestamp *time)
{
    struct tm fields = {
        .tm_year = time->date.year - 1900,
        .tm_mon = time->date.month - 1,
        .tm_mday = time->date.day,
        .tm_hour = time->hour,
        .tm_min = time->minute - time->zone_minutes,
        .tm_sec = time->second,
    };
    return time->is_known ? timegm(&fields) : 0;
}
