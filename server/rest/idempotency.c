#include "server/rest/idempotency.h"

#include <string.h>

#include "base/log.h"
#include "codec/text/ascii.h"
#include "server/http/problem.h"
#include "server/rest/reply.h"
#include "sync/account/secret.h"
#include "sync/fleet/replays.h"

/* These reach the store neither as they are nor hashed: the digest of a PIN is as good as the PIN. */
static const char *const secret_members[] = {
    "password", "pin", "pin2", "puk", "puk2", "new_pin", "hidden_key", "token", "secret", NULL,
};

/* A JSON object with null for each secret. Anything else gives no bytes. */
static struct bytes without_secrets(struct arena *mem, struct bytes text)
{
    struct buffer out = { .mem = mem };
    json_t *object = text.len > 0 ? json_loadb((const char *)text.data, text.len, 0, NULL) : NULL;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        if (ascii_is_among(json_object_iter_key(at), secret_members))
            json_object_iter_set_new(object, at, json_null());
    }
    if (json_is_object(object))
        json_render(&out, json_incref(object));
    json_decref(object);
    return buffer_bytes(&out);
}

static char *fingerprint_of(const struct http_request *request)
{
    bool takes_files = request->route->body_limit > HTTP_DEFAULT_BODY_LIMIT;
    struct bytes body = takes_files ? request->body : without_secrets(request->mem, request->body);
    struct buffer parts = { .mem = request->mem };
    buffer_printf(&parts, "%s\n%s\n", request->path, secret_digest(request->mem, body));
    LIST_FOR_EACH (const struct http_field, field, &request->query)
        buffer_printf(&parts, "%s=%s\n", field->name, field->value);
    return secret_digest(request->mem, buffer_bytes(&parts));
}

/* The rights are part of the name, so that a narrow token cannot fetch what a wider one was told. */
static struct replay_key key_of(const struct http_request *request, const char *key)
{
    const char *name = arena_printf(request->mem, "%u %s", request->who.permissions, key);
    const char *iccid = http_parameter(request, "iccid");
    return (struct replay_key){ .user_id = request->who.user_id,
                                .name = secret_digest(request->mem, bytes_of(name)),
                                .fingerprint = fingerprint_of(request),
                                .subject = iccid ? iccid : http_parameter(request, "id") };
}

static struct replay replay_of(const struct http_request *request)
{
    const struct http_response *response = &request->response;
    struct replay replay = { response->status, response->content_type,
                             http_field_value(&response->headers, "Location"),
                             buffer_bytes(&response->body) };
    if (ascii_contains(bytes_of(response->content_type), "json"))
        replay.body = without_secrets(request->mem, replay.body);
    return replay;
}

/* The key, the work and the answer are one transaction, so that a crash leaves all or none. Only work on a
 * card cannot be part of one. */
static bool is_atomic(const struct http_request *request)
{
    return !request->route->needs_reader;
}

static bool run_and_record(struct http_request *request, const struct replay_key *key, http_handler *run,
                           struct error *err)
{
    bool ok = run(request, err);
    struct replay replay = replay_of(request);
    if (is_atomic(request))
        return ok && replays_settle(request->db, key, &replay, err);
    struct error unrecorded;
    if (!replays_settle(request->db, key, ok ? &replay : NULL, &unrecorded))
        log_warning("recording an answer under its " IDEMPOTENCY_HEADER ": %s", unrecorded.text);
    return ok;
}

static bool repeat(struct http_request *request, const struct replay *replay)
{
    http_add_header(request, "Idempotent-Replayed", "true");
    if (replay->location)
        http_add_header(request, "Location", "%s", replay->location);
    return http_respond_with(request, (unsigned)replay->status, replay->content_type, replay->body);
}

static bool refuse(struct http_request *request, unsigned status, const char *reason, struct error *err)
{
    error_record(err, ERROR_CONFLICT, IDEMPOTENCY_HEADER, "%s", reason);
    return http_respond_problem(request, status, err, NULL);
}

bool idempotency_applies(const struct http_route *route)
{
    return strcmp(route->method, "POST") == 0 && route->needs != PERMISSION_NONE;
}

static bool run_once(struct http_request *request, const struct replay_key *claimed, http_handler *run,
                     struct error *err)
{
    enum replay_state state = REPLAY_RUNNING;
    struct replay replay;
    if (!replays_claim(request->mem, request->db, claimed, &state, &replay, err))
        return false;
    switch (state) {
    case REPLAY_CLAIMED:
        return run_and_record(request, claimed, run, err);
    case REPLAY_ANSWERED:
        return repeat(request, &replay);
    case REPLAY_MISUSED:
        return refuse(request, 422, "this key has been used for a different request", err);
    case REPLAY_RUNNING:
        break;
    }
    return refuse(request, 409, "the first request with this key is still running, or its server stopped",
                  err);
}

bool idempotency_run(struct http_request *request, const char *key, http_handler *run, struct error *err)
{
    if (*key == '\0' || strlen(key) > IDEMPOTENCY_KEY_LIMIT)
        return error_in_field(err, IDEMPOTENCY_HEADER, "the key has 1 to %d characters",
                              IDEMPOTENCY_KEY_LIMIT);
    struct replay_key claimed = key_of(request, key);
    if (!is_atomic(request))
        return run_once(request, &claimed, run, err);
    return db_begin(request->db, err) && db_end(request->db, run_once(request, &claimed, run, err), err);
}
