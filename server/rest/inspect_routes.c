/* What is read from a card on request and never stored: the inspection, calls and messages. */
#include <string.h>

#include "base/clock.h"
#include "codec/calendar/feed.h"
#include "server/http/site.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/reader/inspection.h"
#include "sync/reader/readers.h"

struct reading {
    struct arena *mem;
    unsigned scope;
    struct snapshot snapshot;
    json_t *report;
};

static bool take_snapshot(void *self, struct card *card, struct error *err)
{
    struct reading *reading = self;
    return card_read(reading->mem, card, reading->scope, &reading->snapshot, err);
}

static bool take_report(void *self, struct card *card, struct error *err)
{
    struct reading *reading = self;
    return take_snapshot(self, card, err) &&
           inspection_report(reading->mem, card, &reading->snapshot, &reading->report, err);
}

static bool ask_card(struct http_request *request, struct card_task task, struct error *err)
{
    struct card_record card;
    return target_card_at_hand(request, &card, err) &&
           readers_run(request->site->readers, card.iccid, task, err);
}

static bool get_inspection(struct http_request *request, struct error *err)
{
    bool with_identity = false;
    if (!query_flag(request, "identity", &with_identity, err))
        return false;
    struct reading reading = { .mem = request->mem, .scope = inspection_scope(with_identity) };
    if (ask_card(request, (struct card_task){ take_report, &reading }, err))
        return reply_json(request, 200, reading.report);
    json_decref(reading.report);
    return false;
}

static bool get_activity(struct http_request *request, enum activity activity, struct error *err)
{
    const char *format = http_query(request, "format");
    bool is_csv = format && strcmp(format, "csv") == 0;
    if (format && !is_csv && strcmp(format, "json") != 0)
        return error_in_field(err, "format", "format must be json or csv");
    struct reading reading = { .mem = request->mem, .scope = activity_scope(activity) };
    if (!ask_card(request, (struct card_task){ take_snapshot, &reading }, err))
        return false;
    json_t *document = activity_json(request->mem, &reading.snapshot, activity);
    if (!is_csv)
        return reply_json(request, 200, document);
    struct bytes text = activity_csv(request->mem, document, activity);
    json_decref(document);
    return http_respond_with(request, 200, "text/csv; charset=utf-8", text);
}

static bool get_calls(struct http_request *request, struct error *err)
{
    return get_activity(request, ACTIVITY_CALLS, err);
}

static bool get_messages(struct http_request *request, struct error *err)
{
    return get_activity(request, ACTIVITY_MESSAGES, err);
}

static bool get_calls_feed(struct http_request *request, struct error *err)
{
    struct reading reading = { .mem = request->mem, .scope = activity_scope(ACTIVITY_CALLS) };
    if (request->who.only_book)
        return error_set(err, ERROR_FORBIDDEN, "this password is for one book only");
    return ask_card(request, (struct card_task){ take_snapshot, &reading }, err) &&
           http_respond_with(request, 200, FEED_MEDIA_TYPE,
                             feed_of_calls(request->mem, &reading.snapshot, clock_now()));
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/cards/{iccid}/inspect", PERMISSION_READ, get_inspection, .needs_reader = true },
    { "GET", API_ROOT "/cards/{iccid}/calls", PERMISSION_READ, get_calls, .needs_reader = true },
    { "GET", API_ROOT "/cards/{iccid}/calls.ics", PERMISSION_READ, get_calls_feed, .admits_devices = true,
      .needs_reader = true },
    { "GET", API_ROOT "/cards/{iccid}/messages", PERMISSION_READ, get_messages, .needs_reader = true },
};

const struct http_routes inspect_routes = { rows, COUNT_OF(rows) };
