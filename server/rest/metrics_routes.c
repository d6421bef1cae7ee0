/* /metrics, in Prometheus's text format. Requests are counted by each process; the rest is read from the
 * store, and so is the same on every node. No label holds anything that a client chose. */
#include "server/rest/metrics.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "codec/text/ascii.h"
#include "codec/text/decimal.h"
#include "db/census.h"
#include "sync/account/users.h"
#include "sync/fleet/events.h"

enum {
    STATUS_LIMIT = 600,
    MICROSECONDS = 1000 * 1000,
};

static const struct protocol {
    const char *name, *prefix;
} protocols[] = {
    { "carddav", "/dav" },
    { "rest", "/api/" },
    { "syncml", "/syncml" },
    { "other", "" },
};

/* The upper bounds of the histogram's buckets, in microseconds. */
static const int64_t bounds[] = { 500, 1000, 5000, 25000, 100000, 500000, 2500000, 10000000 };

static struct tally {
    atomic_uint_fast64_t by_status[STATUS_LIMIT];
    atomic_uint_fast64_t by_bucket[COUNT_OF(bounds) + 1];
    atomic_int_fast64_t duration;
} tallies[COUNT_OF(protocols)];

void metrics_observe(const struct http_request *request, int64_t duration)
{
    size_t protocol = 0;
    size_t bucket = 0;
    while (!bytes_start_with(bytes_of(request->path), bytes_of(protocols[protocol].prefix)))
        protocol++;
    while (bucket < COUNT_OF(bounds) && duration > bounds[bucket])
        bucket++;
    tallies[protocol].by_status[request->response.status % STATUS_LIMIT]++;
    tallies[protocol].by_bucket[bucket]++;
    tallies[protocol].duration += duration;
}

static void describe(struct buffer *out, const char *name, const char *type, const char *help)
{
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void add_gauge(struct buffer *out, const char *name, const char *help, size_t value)
{
    describe(out, name, "gauge", help);
    buffer_printf(out, "%s %zu\n", name, value);
}

/* Not with %f, whose decimal point follows the locale. */
static void add_seconds(struct buffer *out, int64_t microseconds)
{
    buffer_printf(out, "%" PRId64 ".%06" PRId64, microseconds / MICROSECONDS, microseconds % MICROSECONDS);
}

static void add_requests(struct buffer *out)
{
    const char *name = "simbook_http_requests_total";
    describe(out, name, "counter", "Requests that this process has answered.");
    for (size_t i = 0; i < COUNT_OF(protocols); i++) {
        for (size_t status = 0; status < STATUS_LIMIT; status++) {
            uint64_t count = tallies[i].by_status[status];
            if (count > 0)
                buffer_printf(out, "%s{protocol=\"%s\",code=\"%zu\"} %" PRIu64 "\n", name, protocols[i].name,
                              status, count);
        }
    }
}

static void add_histogram(struct buffer *out, const char *name, const char *protocol,
                          const struct tally *tally)
{
    uint64_t count = 0;
    for (size_t bucket = 0; bucket <= COUNT_OF(bounds); bucket++) {
        count += tally->by_bucket[bucket];
        buffer_printf(out, "%s_bucket{protocol=\"%s\",le=\"", name, protocol);
        if (bucket < COUNT_OF(bounds))
            add_seconds(out, bounds[bucket]);
        else
            buffer_add_text(out, "+Inf");
        buffer_printf(out, "\"} %" PRIu64 "\n", count);
    }
    buffer_printf(out, "%s_sum{protocol=\"%s\"} ", name, protocol);
    add_seconds(out, tally->duration);
    buffer_printf(out, "\n%s_count{protocol=\"%s\"} %" PRIu64 "\n", name, protocol, count);
}

static void add_durations(struct buffer *out)
{
    const char *name = "simbook_http_request_duration_seconds";
    describe(out, name, "histogram", "How long this process took to answer.");
    for (size_t i = 0; i < COUNT_OF(protocols); i++)
        add_histogram(out, name, protocols[i].name, &tallies[i]);
}

static void add_process(struct arena *mem, struct buffer *out)
{
    const size_t statm_limit = 1000;
    struct bytes statm;
    struct error unreadable;
    describe(out, "simbook_build_info", "gauge", "The version of this process.");
    buffer_add_text(out, "simbook_build_info{version=\"" SIMBOOK_VERSION "\"} 1\n");
    describe(out, "process_cpu_seconds_total", "counter", "CPU time that this process has used.");
    buffer_add_text(out, "process_cpu_seconds_total ");
    add_seconds(out, clock()); /* POSIX fixes its unit as the microsecond */
    buffer_add_byte(out, '\n');
    if (!file_read(mem, "/proc/self/statm", statm_limit, &statm, &unreadable))
        return;
    int64_t pages = 0;
    ascii_take_until(&statm, ' ');
    if (decimal_take(&statm, &pages))
        add_gauge(out, "process_resident_memory_bytes", "Memory that this process holds.",
                  (size_t)(pages * getpagesize()));
}

static bool add_store(struct db *db, struct buffer *out, struct error *err)
{
    struct census census;
    if (!db_census(db, clock_now(), &census, err))
        return false;
    add_gauge(out, "simbook_users", "Accounts.", census.users);
    add_gauge(out, "simbook_books", "Books, on cards and plain.", census.books);
    add_gauge(out, "simbook_cards", "Cards that are registered or have been seen.", census.cards);
    add_gauge(out, "simbook_cards_present", "Cards that are in a reader.", census.cards_present);
    add_gauge(out, "simbook_cards_locked", "Cards in a reader that wait for their PIN.", census.cards_locked);
    add_gauge(out, "simbook_webhook_events_waiting", "Events that webhooks have yet to receive.",
              census.deliveries_waiting);
    add_gauge(out, "simbook_webhook_events_dropped", "Events that were given up on.",
              census.deliveries_dropped);
    describe(out, "simbook_events_total", "counter", "Events, such as finished and failed syncs.");
    for (const char *const *type = event_types; *type; type++) {
        size_t total = 0;
        if (!db_census_events(db, *type, &total, err))
            return false;
        buffer_printf(out, "simbook_events_total{type=\"%s\"} %zu\n", *type, total);
    }
    return true;
}

/* An administrator's read token is enough, so that Prometheus need not hold one that can change anything. */
static bool show_metrics(struct http_request *request, struct error *err)
{
    struct buffer *out = &request->response.body;
    struct user user;
    if (!users_find(request->mem, request->db, &request->who, request->who.user_name, &user, err))
        return false;
    if (!user.is_admin)
        return error_set(err, ERROR_FORBIDDEN, "metrics are for administrators");
    add_process(request->mem, out);
    add_requests(out);
    add_durations(out);
    return add_store(request->db, out, err) &&
           http_respond(request, 200, "text/plain; version=0.0.4; charset=utf-8");
}

static const struct http_route rows[] = {
    { "GET", "/metrics", PERMISSION_READ, show_metrics },
};

const struct http_routes metrics_routes = { rows, COUNT_OF(rows) };
