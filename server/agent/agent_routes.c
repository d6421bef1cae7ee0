/* The server's side of an agent: the operations of sync/reader/backend.h as routes. docs/agent.md describes
 * them. */
#include <string.h>

#include "card/script.h"
#include "codec/image/files_json.h"
#include "codec/image/image.h"
#include "codec/sim/iccid.h"
#include "db/sync_requests.h"
#include "server/rest/body.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/field.h"
#include "sync/reader/backend.h"

#define CARD_PATH API_ROOT "/agent/cards/{iccid}"

enum {
    SNAPSHOT_BODY_LIMIT = 4 * 1024 * 1024,
    PROBLEM_LIMIT = 500,
};

static bool target_iccid(const struct http_request *request, const char **iccid, struct error *err)
{
    *iccid = http_parameter(request, "iccid");
    return iccid_is_valid(*iccid) ||
           error_in_field(err, "iccid", "an ICCID is up to %d digits", ICCID_MAX_DIGITS);
}

static bool greet(struct http_request *request, struct error *err)
{
    (void)err;
    return reply_json(request, 200, OBJECT_OF({ "version", json_string(SIMBOOK_VERSION) }));
}

static bool get_card(struct http_request *request, struct error *err)
{
    struct backend store = backend_of_store(request->db);
    const char *iccid;
    bool has_work, is_requested, is_trusted;
    return target_iccid(request, &iccid, err) && store.ops->has_work(store.self, iccid, &has_work, err) &&
           db_sync_request_waits(request->db, iccid, &is_requested, err) &&
           store.ops->trusts_counters(store.self, iccid, &is_trusted, err) &&
           reply_json(request, 200,
                      OBJECT_OF({ "has_work", json_boolean(has_work || is_requested) },
                                { "trust_counters", json_boolean(is_trusted) }));
}

static bool put_card(struct http_request *request, struct error *err)
{
    struct backend store = backend_of_store(request->db);
    const char *iccid;
    struct presence presence = { 0 };
    return target_iccid(request, &iccid, err) &&
           body_read(request,
                     MEMBERS(REQUIRED("reader", &presence.reader), OPTIONAL("locked", &presence.is_locked)),
                     err) &&
           field_check_name("reader", presence.reader, err) &&
           store.ops->report_presence(store.self, iccid, &presence, err) && get_card(request, err);
}

static bool delete_card(struct http_request *request, struct error *err)
{
    struct backend store = backend_of_store(request->db);
    const char *iccid;
    struct presence presence = { http_query(request, "reader") };
    if (!presence.reader)
        return error_in_field(err, "reader", "say which reader the card has left");
    return target_iccid(request, &iccid, err) && field_check_name("reader", presence.reader, err) &&
           store.ops->report_removal(store.self, iccid, &presence, err) && reply_empty(request);
}

static bool member_snapshot(struct arena *mem, const struct member *member, const json_t *value,
                            struct error *err)
{
    struct image image;
    if (!image_from_json(mem, value, &image, err)) {
        err->field = member->name;
        return false;
    }
    *(struct snapshot *)member->place = image.snapshot;
    return true;
}

static struct member required_snapshot(struct snapshot *place)
{
    return (struct member){ "snapshot", true, member_snapshot, place };
}

static bool check_is_of_card(struct http_request *request, const struct snapshot *snapshot, struct error *err)
{
    const char *named, *found;
    return target_iccid(request, &named, err) && iccid_of(request->mem, snapshot, &found, err) &&
           (strcmp(named, found) == 0 ||
            error_in_field(err, "snapshot", "the snapshot is of card %s", found));
}

static bool post_counters(struct http_request *request, struct error *err)
{
    struct backend store = backend_of_store(request->db);
    struct snapshot counters;
    bool suffice;
    return body_read(request, MEMBERS(required_snapshot(&counters)), err) &&
           check_is_of_card(request, &counters, err) &&
           store.ops->counters_suffice(store.self, &counters, &suffice, err) &&
           reply_json(request, 200, OBJECT_OF({ "up_to_date", json_boolean(suffice) }));
}

static bool reply_script(struct http_request *request, const struct snapshot *snapshot,
                         const struct engine_job *job, struct error *err)
{
    struct buffer *body = &request->response.body;
    buffer_printf(body, "# card %s\n# plan %s\n# steps %zu\n", job->iccid, job->id, job->plan.count);
    return script_of_plan(body, snapshot, &job->plan, err) &&
           http_respond(request, 200, "text/plain; charset=utf-8");
}

static bool post_plan(struct http_request *request, struct error *err)
{
    struct backend store = backend_of_store(request->db);
    const char *format = http_query(request, "format");
    struct snapshot snapshot;
    struct engine_options options = { 0 };
    struct engine_job job;
    bool wants_script = format && strcmp(format, "apdu") == 0;
    if (format && !wants_script && strcmp(format, "json") != 0)
        return error_in_field(err, "format", "the format is json or apdu");
    if (!body_read(request,
                   MEMBERS(required_snapshot(&snapshot), OPTIONAL("has_pin2", &options.has_pin2),
                           OPTIONAL("has_hidden_key", &options.has_hidden_key),
                           OPTIONAL("read_only", &options.is_read_only)),
                   err) ||
        !check_is_of_card(request, &snapshot, err) ||
        !store.ops->prepare(store.self, request->mem, &snapshot, &options, &job, err))
        return false;
    if (wants_script)
        return reply_script(request, &snapshot, &job, err);
    return reply_json(request, 200,
                      OBJECT_OF({ "id", json_string(job.id) }, { "steps", plan_to_json(&job.plan) },
                                { "warnings", json_of_strings(&job.warnings) }));
}

static bool post_result(struct http_request *request, struct error *err)
{
    struct backend store = backend_of_store(request->db);
    struct visit_outcome outcome = { 0 };
    struct visit_remainder remainder;
    struct card_record card;
    int64_t steps_done = 0;
    if (!target_iccid(request, &outcome.iccid, err) ||
        !body_read(request,
                   MEMBERS(OPTIONAL("reader", &outcome.reader), OPTIONAL("plan", &outcome.job_id),
                           OPTIONAL("steps_done", &steps_done), REQUIRED("complete", &outcome.is_complete)),
                   err) ||
        (outcome.reader && !field_check_name("reader", outcome.reader, err)) ||
        !db_card_get(request->mem, request->db, outcome.iccid, &card, err))
        return false;
    if (steps_done < 0)
        return error_in_field(err, "steps_done", "\"steps_done\" cannot be negative");
    outcome.steps_done = (size_t)steps_done;
    return store.ops->conclude(store.self, &outcome, &remainder, err) &&
           reply_json(request, 200,
                      OBJECT_OF({ "held", json_boolean(remainder.is_held) },
                                { "needs_pin2", json_boolean(remainder.needs_pin2) }));
}

static bool post_failure(struct http_request *request, struct error *err)
{
    struct backend store = backend_of_store(request->db);
    const char *iccid, *reader = NULL, *problem = NULL;
    if (!target_iccid(request, &iccid, err) ||
        !body_read(request, MEMBERS(REQUIRED("reader", &reader), REQUIRED("problem", &problem)), err) ||
        !field_check_name("reader", reader, err))
        return false;
    if (strlen(problem) > PROBLEM_LIMIT)
        return error_in_field(err, "problem", "\"problem\" has more than %d bytes", PROBLEM_LIMIT);
    return store.ops->report_failure(store.self, iccid, reader, problem, err) && reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/agent", PERMISSION_AGENT, greet },
    { "GET", CARD_PATH, PERMISSION_AGENT, get_card },
    { "PUT", CARD_PATH, PERMISSION_AGENT, put_card },
    { "DELETE", CARD_PATH, PERMISSION_AGENT, delete_card },
    { "POST", CARD_PATH "/counters", PERMISSION_AGENT, post_counters },
    { "POST", CARD_PATH "/plans", PERMISSION_AGENT, post_plan, SNAPSHOT_BODY_LIMIT },
    { "POST", CARD_PATH "/results", PERMISSION_AGENT, post_result },
    { "POST", CARD_PATH "/failures", PERMISSION_AGENT, post_failure },
};

const struct http_routes agent_routes = { rows, COUNT_OF(rows) };
