#include "codec/calendar/feed.h"

#include <inttypes.h>
#include <libical/ical.h>

#include "codec/sim/calls.h"
#include "codec/sim/iccid.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"

enum {
    /* Where the year of birth is not known: a leap year, and late enough for any calendar program. */
    YEAR_FOR_UNKNOWN = 1972
};

static const char *const call_titles[] = {
    [CALL_INCOMING] = "Call from",
    [CALL_MISSED] = "Missed call from",
    [CALL_OUTGOING] = "Call to",
    [CALL_DIALLED] = "Call to",
};

struct feed {
    struct arena *mem;
    icalcomponent *calendar;
    int64_t now;
};

static struct feed open_feed(struct arena *mem, const char *title, int64_t now)
{
    icalcomponent *calendar = icalcomponent_new_vcalendar();
    icalcomponent_add_property(calendar, icalproperty_new_version("2.0"));
    icalcomponent_add_property(calendar, icalproperty_new_prodid("-//simbook//simbook//EN"));
    icalproperty *name = icalproperty_new_x(title);
    icalproperty_set_x_name(name, "X-WR-CALNAME");
    icalcomponent_add_property(calendar, name);
    return (struct feed){ mem, calendar, now };
}

static struct bytes close_feed(const struct feed *feed)
{
    char *text = memory_or_abort(icalcomponent_as_ical_string_r(feed->calendar));
    struct bytes copy = arena_copy(feed->mem, bytes_of(text));
    icalmemory_free_buffer(text);
    icalcomponent_free(feed->calendar);
    return copy;
}

static struct icaltimetype utc_time(int64_t seconds)
{
    return icaltime_from_timet_with_zone((time_t)seconds, 0, icaltimezone_get_utc_timezone());
}

/* `identity` is whatever tells the event from all others. */
static icalcomponent *add_event(const struct feed *feed, const char *identity, const char *summary)
{
    icalcomponent *event = icalcomponent_new_vevent();
    icalcomponent_set_uid(event,
                          arena_printf(feed->mem, "%016" PRIx64 "@simbook", bytes_hash(bytes_of(identity))));
    icalcomponent_set_dtstamp(event, utc_time(feed->now / 1000));
    icalcomponent_set_summary(event, utf8_repair(feed->mem, bytes_of(summary)));
    icalcomponent_add_property(event, icalproperty_new_transp(ICAL_TRANSP_TRANSPARENT));
    icalcomponent_add_component(feed->calendar, event);
    return event;
}

static void add_yearly(const struct feed *feed, const struct vcard_property *property, const char *occasion)
{
    struct date date;
    if (!vcard_date(property, &date))
        return;
    const char *name = vcard_display_name(property->card, NAME_GIVEN_FIRST);
    const char *year = date.year ? arena_printf(feed->mem, " (%d)", date.year) : "";
    icalcomponent *event =
        add_event(feed, arena_printf(feed->mem, "%s %s", occasion, vcard_uid(property->card)),
                  arena_printf(feed->mem, "%s: %s%s", occasion, name, year));
    struct icaltimetype day = {
        .year = date.year ? date.year : YEAR_FOR_UNKNOWN, .month = date.month, .day = date.day, .is_date = 1
    };
    icalcomponent_set_dtstart(event, day);
    /* A plain yearly rule would skip three years in four. */
    bool is_leap_day = date.month == 2 && date.day == 29;
    const char *rule = is_leap_day ? "FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=-1" : "FREQ=YEARLY";
    icalcomponent_add_property(event, icalproperty_new_rrule(icalrecurrencetype_from_string(rule)));
}

struct bytes feed_of_birthdays(struct arena *mem, const char *book_name, const struct vcards *cards,
                               int64_t now)
{
    struct feed feed = open_feed(mem, arena_printf(mem, "Birthdays: %s", book_name), now);
    LIST_FOR_EACH (struct vcard *, card, cards) {
        add_yearly(&feed, vcard_find(*card, "BDAY"), "Birthday");
        add_yearly(&feed, vcard_find_anniversary(*card), "Anniversary");
    }
    return close_feed(&feed);
}

static void add_call(const struct feed *feed, const char *iccid, const struct call *call)
{
    const char *party = *call->name ? call->name : *call->number ? call->number : "a withheld number";
    const char *identity = arena_printf(feed->mem, "%s %s %s %s", iccid, call->file,
                                        timestamp_format(feed->mem, &call->time), call->number);
    icalcomponent *event =
        add_event(feed, identity, arena_printf(feed->mem, "%s %s", call_titles[call->kind], party));
    struct icaltimetype start = utc_time(timestamp_seconds(&call->time));
    if (!call->time.has_zone) /* "floating": the same clock time wherever it is shown */
        start.zone = NULL;
    icalcomponent_set_dtstart(event, start);
    if (call->seconds > 0)
        icalcomponent_set_duration(event, icaldurationtype_from_int(call->seconds));
    if (*call->number)
        icalcomponent_set_description(event, call->number);
}

struct bytes feed_of_calls(struct arena *mem, const struct snapshot *snapshot, int64_t now)
{
    const char *iccid = iccid_decode(mem, snapshot_content(snapshot, PATH_ICCID));
    struct feed feed = open_feed(mem, iccid ? arena_printf(mem, "Calls: %s", iccid) : "Calls", now);
    struct call_log log = call_log_decode(mem, snapshot);
    LIST_FOR_EACH (const struct call, call, &log.calls)
        if (call->time.is_known)
            add_call(&feed, iccid ? iccid : "", call);
    return close_feed(&feed);
}
