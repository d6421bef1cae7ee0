#include "server/agent/remote.h"

#include <stdlib.h>

#include "base/clock.h"
#include "codec/image/files_json.h"
#include "codec/image/image.h"
#include "codec/sim/iccid.h"
#include "server/http/url.h"
#include "server/rest/reply.h"
#include "sync/book/cards.h"

enum {
    POLL_INTERVAL = CLOCK_SECOND,
    RENEWAL_INTERVAL = CARD_PRESENCE_LEASE / 3,
    PAUSE_AFTER_FAILURE = CLOCK_SECOND, /* or the reader would pester a server that is down */
};

struct remote {
    struct client *client;
    const char *agent_name;
    struct arena mem; /* of the request in hand */
    struct error failure;
    int64_t paused_until;

    /* Of the card that was last reported. */
    struct presence presence;
    bool trusts_counters;
    int64_t next_poll, next_renewal;
};

static bool call(struct remote *remote, const char *method, const char *iccid, const char *rest, json_t *body,
                 json_t **answer, struct error *err)
{
    bool ok = false;
    if (clock_steady() < remote->paused_until) {
        json_decref(body);
    } else {
        const char *path = arena_printf(&remote->mem, "/cards/%s%s", iccid, rest);
        ok = client_call(remote->client, method, path, body, answer, &remote->failure);
        remote->paused_until = ok ? 0 : clock_steady() + PAUSE_AFTER_FAILURE;
    }
    arena_release(&remote->mem);
    if (!ok)
        *err = remote->failure;
    return ok;
}

static const char *name_of(struct remote *remote, const char *reader)
{
    return arena_printf(&remote->mem, "%s: %s", remote->agent_name, reader);
}

static json_t *json_of_reader(struct remote *remote, const char *reader)
{
    return json_of_text(&remote->mem, name_of(remote, reader));
}

static bool flag_in(const json_t *answer, const char *name)
{
    return json_is_true(json_object_get(answer, name));
}

/* Asks about the card and, when that is due, says again that it is here. */
static bool ask(struct remote *remote, const char *iccid, bool *has_work, struct error *err)
{
    bool renews = clock_steady() >= remote->next_renewal;
    json_t *answer;
    json_t *body = renews ? OBJECT_OF({ "reader", json_of_reader(remote, remote->presence.reader) },
                                      { "locked", json_boolean(remote->presence.is_locked) })
                          : NULL;
    if (!call(remote, renews ? "PUT" : "GET", iccid, "", body, &answer, err))
        return false;
    *has_work = flag_in(answer, "has_work");
    remote->trusts_counters = flag_in(answer, "trust_counters");
    remote->next_poll = clock_steady() + POLL_INTERVAL;
    if (renews)
        remote->next_renewal = clock_steady() + RENEWAL_INTERVAL;
    return true;
}

static bool report_presence(void *self, const char *iccid, const struct presence *presence, struct error *err)
{
    struct remote *remote = self;
    bool has_work;
    remote->presence = *presence;
    remote->next_poll = remote->next_renewal = 0;
    return ask(remote, iccid, &has_work, err);
}

static bool report_removal(void *self, const char *iccid, const struct presence *presence, struct error *err)
{
    struct remote *remote = self;
    struct buffer query = { .mem = &remote->mem };
    json_t *answer;
    remote->presence = *presence;
    remote->trusts_counters = false;
    remote->next_poll = remote->next_renewal = 0;
    buffer_add_text(&query, "?reader=");
    url_add_segment(&query, name_of(remote, presence->reader));
    return call(remote, "DELETE", iccid, buffer_text(&query), NULL, &answer, err);
}

static bool report_failure(void *self, const char *iccid, const char *reader, const char *reason,
                           struct error *err)
{
    struct remote *remote = self;
    json_t *answer;
    json_t *body = OBJECT_OF({ "reader", json_of_reader(remote, reader) },
                             { "problem", json_of_text(&remote->mem, reason) });
    return call(remote, "POST", iccid, "/failures", body, &answer, err);
}

static bool trusts_counters(void *self, const char *iccid, bool *trusts, struct error *err)
{
    struct remote *remote = self;
    bool has_work;
    if (clock_steady() >= remote->next_poll && !ask(remote, iccid, &has_work, err))
        return false;
    *trusts = remote->trusts_counters;
    return true;
}

static bool has_work(void *self, const char *iccid, bool *has, struct error *err)
{
    struct remote *remote = self;
    *has = false;
    return clock_steady() < remote->next_poll || ask(remote, iccid, has, err);
}

static json_t *json_of_snapshot(const struct snapshot *snapshot)
{
    return image_to_json(&(struct image){ .snapshot = *snapshot });
}

static bool counters_suffice(void *self, const struct snapshot *counters, bool *suffice, struct error *err)
{
    struct remote *remote = self;
    const char *iccid;
    json_t *answer;
    if (!iccid_of(&remote->mem, counters, &iccid, err) ||
        !call(remote, "POST", iccid, "/counters", OBJECT_OF({ "snapshot", json_of_snapshot(counters) }),
              &answer, err))
        return false;
    *suffice = flag_in(answer, "up_to_date");
    return true;
}

static bool read_job(struct arena *mem, const json_t *answer, struct engine_job *job, struct error *err)
{
    const char *id = json_string_value(json_object_get(answer, "id"));
    const json_t *warnings = json_object_get(answer, "warnings");
    if (!id)
        return error_set(err, ERROR_MALFORMED, "the server's answer is not a plan");
    job->id = arena_strdup(mem, id);
    for (size_t i = 0; i < json_array_size(warnings); i++)
        strings_add(mem, &job->warnings,
                    arena_text(mem, bytes_of(json_string_value(json_array_get(warnings, i)))));
    return plan_from_json(mem, json_object_get(answer, "steps"), &job->plan, err);
}

static bool prepare(void *self, struct arena *mem, const struct snapshot *snapshot,
                    const struct engine_options *options, struct engine_job *job, struct error *err)
{
    json_t *answer;
    *job = (struct engine_job){ 0 };
    if (!iccid_of(mem, snapshot, &job->iccid, err))
        return false;
    json_t *body =
        OBJECT_OF({ "snapshot", json_of_snapshot(snapshot) }, { "has_pin2", json_boolean(options->has_pin2) },
                  { "has_hidden_key", json_boolean(options->has_hidden_key) },
                  { "read_only", json_boolean(options->is_read_only) });
    return call(self, "POST", job->iccid, "/plans", body, &answer, err) && read_job(mem, answer, job, err);
}

static bool conclude(void *self, const struct visit_outcome *outcome, struct visit_remainder *remainder,
                     struct error *err)
{
    struct remote *remote = self;
    json_t *answer;
    json_t *body = OBJECT_OF({ "reader", json_of_reader(remote, outcome->reader) },
                             { "plan", json_of_text(&remote->mem, outcome->job_id) },
                             { "steps_done", json_of_count(outcome->steps_done) },
                             { "complete", json_boolean(outcome->is_complete) });
    if (!call(remote, "POST", outcome->iccid, "/results", body, &answer, err))
        return false;
    *remainder = (struct visit_remainder){ flag_in(answer, "held"), flag_in(answer, "needs_pin2") };
    return true;
}

static void close_remote(void *self)
{
    struct remote *remote = self;
    client_close(remote->client);
    arena_release(&remote->mem);
    free(remote);
}

struct backend remote_backend(const struct client_settings *settings, const char *agent_name)
{
    static const struct backend_ops ops = { report_presence, report_removal, report_failure,
                                            trusts_counters, has_work,       counters_suffice,
                                            prepare,         conclude,       close_remote };
    struct remote *remote = memory_or_abort(malloc(sizeof *remote));
    *remote = (struct remote){ client_open(settings), agent_name };
    return (struct backend){ &ops, remote };
}
