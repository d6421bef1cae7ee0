/* Server-sent events (HTML, section 9.2). A stream reads from the store, so any node can serve it or take it
 * up. */
#include <inttypes.h>

#include "base/clock.h"
#include "codec/text/decimal.h"
#include "db/signal.h"
#include "server/rest/event_document.h"
#include "server/rest/gate.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/fleet/events.h"

/* A write is the only way to notice that the client has gone, and keeps proxies from giving up. */
#define HEARTBEAT (10 * CLOCK_SECOND)
/* Then the client connects again, which checks its password again. */
#define LIFETIME CLOCK_HOUR

struct stream {
    struct event_cursor cursor;
    struct db_watch watch;
    int64_t ends;
    bool has_begun;
};

/* The id gives a client that has seen no event yet a place to come back to. */
static void write_opening(const struct stream *stream, struct buffer *out)
{
    buffer_printf(out, "retry: 1000\nid: %" PRId64 "\nevent: stream.opened\ndata: {\"gap\":%s}\n\n",
                  stream->cursor.position, stream->cursor.has_gap ? "true" : "false");
}

static bool write_events(struct arena *mem, struct http_request *request, struct stream *stream,
                         struct buffer *out, struct error *err)
{
    struct principal who;
    struct events events = { 0 };
    if (!gate_recheck(mem, request, &who, err) ||
        !events_read(mem, request->db, &who, &stream->cursor, &events, err))
        return false;
    LIST_FOR_EACH (const struct event, event, &events) {
        buffer_printf(out, "id: %" PRId64 "\nevent: %s\ndata: ", event->id, event->type);
        json_render(out, event_document(mem, event));
        buffer_add_byte(out, '\n');
    }
    return true;
}

static bool wait_for_events(struct http_request *request, struct stream *stream, struct buffer *out,
                            struct error *err)
{
    size_t len_before = out->len;
    for (int64_t until = clock_steady() + HEARTBEAT; clock_steady() < until && !http_is_stopping(request);) {
        struct arena mem = { 0 };
        bool ok = write_events(&mem, request, stream, out, err);
        arena_release(&mem);
        if (!ok || out->len > len_before)
            return ok;
        db_watch_wait(&stream->watch, DB_WATCH_TIMEOUT);
    }
    buffer_add_text(out, ":\n\n");
    return true;
}

static bool produce(struct http_request *request, void *state, struct buffer *out, bool *is_done,
                    struct error *err)
{
    struct stream *stream = state;
    if (!stream->has_begun) {
        stream->has_begun = true;
        write_opening(stream, out);
        return true;
    }
    bool ok = wait_for_events(request, stream, out, err);
    *is_done = !ok || http_is_stopping(request) || clock_steady() >= stream->ends;
    return ok || err->kind == ERROR_UNAUTHENTICATED;
}

static bool follow_events(struct http_request *request, struct error *err)
{
    const char *header = http_header(request, "Last-Event-ID");
    int64_t last_seen = -1;
    if (!query_number(request, "after", &last_seen, err))
        return false;
    if (header && *header != '\0' && !decimal_parse(bytes_of(header), &last_seen))
        return error_in_field(err, "Last-Event-ID", "Last-Event-ID must be the id of an event");
    struct stream *stream = ARENA_NEW(request->mem, struct stream, 1);
    stream->watch = db_watch(request->db, DB_TOPIC_EVENTS);
    stream->ends = clock_steady() + LIFETIME;
    if (!events_open(request->db, last_seen < 0 ? NULL : &last_seen, &stream->cursor, err))
        return false;
    http_add_header(request, "X-Accel-Buffering", "no"); /* or nginx holds events back */
    return http_respond_stream(request, 200, "text/event-stream", produce, stream);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/events", PERMISSION_READ, follow_events },
};

const struct http_routes events_routes = { rows, COUNT_OF(rows) };
