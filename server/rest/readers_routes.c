/* The server's readers, and what is done to the card in one: syncing, PINs and switches. */
#include <string.h>

#include "server/http/problem.h"
#include "server/http/site.h"
#include "server/rest/body.h"
#include "server/rest/card_document.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/account/secret.h"
#include "sync/reader/card_actions.h"

static struct card_request request_for(struct http_request *request, const struct card_record *card)
{
    return (struct card_request){ request->db, request->site->readers, &request->who, card->iccid,
                                  &request->site->is_stopping };
}

static bool target_card_in_reader(struct http_request *request, struct card_request *target,
                                  struct error *err)
{
    struct card_record card;
    if (!target_card_at_hand(request, &card, err))
        return false;
    *target = request_for(request, &card);
    return true;
}

static json_t *progress_document(const struct reader_status *status)
{
    if (status->state != READER_READING && status->state != READER_WRITING)
        return json_null();
    return OBJECT_OF({ "done", json_of_count(status->done) },
                     { "total", status->total ? json_of_count(status->total) : json_null() });
}

static json_t *reader_document(struct arena *mem, const struct reader_status *status)
{
    return OBJECT_OF({ "name", json_of_text(mem, status->name) },
                     { "state", json_string(reader_state_name(status->state)) },
                     { "iccid", json_of_text(mem, status->iccid) }, { "progress", progress_document(status) },
                     { "problem", json_of_text(mem, status->problem) });
}

/* Others see only the readers that hold a card of theirs. */
static bool list_readers(struct http_request *request, struct error *err)
{
    struct reader_statuses statuses = readers_list(request->mem, request->site->readers);
    json_t *items = json_array();
    LIST_FOR_EACH (const struct reader_status, status, &statuses) {
        struct card_record card;
        if (principal_has(&request->who, PERMISSION_ADMIN) ||
            (status->iccid &&
             cards_find(request->mem, request->db, &request->who, status->iccid, &card, err)))
            json_array_append_new(items, reader_document(request->mem, status));
    }
    return reply_json(request, 200, OBJECT_OF({ "items", items }));
}

static bool sync_card(struct http_request *request, struct error *err)
{
    struct card_record card;
    return target_card(request, &card, err) && card_actions_sync(request_for(request, &card), err) &&
           reply_card(request, err);
}

struct pin_body {
    const char *pin, *pin2, *hidden_key, *puk, *puk2, *new_pin;
    bool force;
};

static bool read_offer(const struct pin_body *body, struct pin_offer *offer, struct error *err)
{
    const char *puk = body->puk ? body->puk : body->puk2;
    if (!!body->pin + !!body->pin2 + !!body->hidden_key + !!body->puk + !!body->puk2 != 1)
        return error_in_field(err, "pin", "give exactly one of pin, pin2, hidden_key, puk and puk2");
    if (!puk != !body->new_pin)
        return error_in_field(err, "new_pin", "a PUK and new_pin go together");
    *offer = (struct pin_offer){ SECRET_PIN, puk ? body->new_pin : body->pin, puk, body->force };
    if (body->pin2 || body->puk2)
        *offer = (struct pin_offer){ SECRET_PIN2, puk ? body->new_pin : body->pin2, puk, body->force };
    if (body->hidden_key)
        *offer = (struct pin_offer){ SECRET_HIDDEN_KEY, body->hidden_key };
    return true;
}

static json_t *json_of_tries(int tries)
{
    return tries == TRIES_UNKNOWN ? json_null() : json_integer(tries);
}

static bool offer_pin(struct http_request *request, const struct pin_body *body, struct error *err)
{
    struct card_request target;
    struct pin_offer offer;
    int tries_left;
    if (!target_card_in_reader(request, &target, err) || !read_offer(body, &offer, err))
        return false;
    if (card_actions_offer_pin(target, &offer, &tries_left, err))
        return reply_card(request, err);
    /* As an answer rather than a failure, it is replayed to a client that repeats itself, and costs no
     * further try. */
    return (err->kind == ERROR_FORBIDDEN || err->kind == ERROR_CONFLICT) &&
           http_respond_problem(request, http_status_of(err), err,
                                OBJECT_OF({ "tries_left", json_of_tries(tries_left) }));
}

static bool post_pin(struct http_request *request, struct error *err)
{
    struct pin_body body = { 0 };
    bool ok = body_read(request,
                        MEMBERS(OPTIONAL("pin", &body.pin), OPTIONAL("pin2", &body.pin2),
                                OPTIONAL("hidden_key", &body.hidden_key), OPTIONAL("puk", &body.puk),
                                OPTIONAL("puk2", &body.puk2), OPTIONAL("new_pin", &body.new_pin),
                                OPTIONAL("force", &body.force)),
                        err) &&
              offer_pin(request, &body, err);
    const char *const secrets[] = { body.pin, body.pin2, body.hidden_key, body.puk, body.puk2, body.new_pin };
    for (size_t i = 0; i < COUNT_OF(secrets); i++)
        secret_wipe((char *)secrets[i]);
    return ok;
}

static json_t *pin_document(const struct pin_status *pin)
{
    return OBJECT_OF({ "enabled", json_boolean(pin->is_enabled) },
                     { "tries_left", json_of_tries(pin->tries_left) },
                     { "puk_tries_left", json_of_tries(pin->unblock_tries_left) });
}

static bool get_pins(struct http_request *request, struct error *err)
{
    struct card_request target;
    struct card_pins pins;
    return target_card_in_reader(request, &target, err) && card_actions_query_pins(target, &pins, err) &&
           reply_json(request, 200,
                      OBJECT_OF({ "locked", json_boolean(pins.is_locked) },
                                { "pin", pin_document(&pins.pin) }, { "pin2", pin_document(&pins.pin2) }));
}

static json_t *switch_document(enum card_switch which, bool is_on)
{
    return OBJECT_OF({ "name", json_string(card_switch_name(which)) }, { "on", json_boolean(is_on) });
}

static bool get_switches(struct http_request *request, struct error *err)
{
    struct card_request target;
    struct switch_state states[SWITCH_COUNT];
    if (!target_card_in_reader(request, &target, err) || !card_actions_get_switches(target, states, err))
        return false;
    json_t *items = json_array();
    for (enum card_switch which = 0; which < SWITCH_COUNT; which++)
        if (states[which].is_offered)
            json_array_append_new(items, switch_document(which, states[which].is_on));
    return reply_json(request, 200, OBJECT_OF({ "items", items }));
}

static bool put_switch(struct http_request *request, struct error *err)
{
    struct card_request target;
    enum card_switch which;
    bool is_on = false;
    if (!card_switch_from_name(http_parameter(request, "name"), &which))
        return error_set(err, ERROR_NOT_FOUND, "the switches are fixed-dialling and ice");
    return target_card_in_reader(request, &target, err) &&
           body_read(request, MEMBERS(REQUIRED("on", &is_on)), err) &&
           card_actions_set_switch(target, which, is_on, err) &&
           reply_json(request, 200, switch_document(which, is_on));
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/readers", PERMISSION_READ, list_readers },
    { "POST", API_ROOT "/cards/{iccid}/sync", PERMISSION_WRITE, sync_card, .needs_reader = true },
    { "GET", API_ROOT "/cards/{iccid}/pin", PERMISSION_READ, get_pins, .needs_reader = true },
    { "POST", API_ROOT "/cards/{iccid}/pin", PERMISSION_WRITE, post_pin, .needs_reader = true },
    { "GET", API_ROOT "/cards/{iccid}/switches", PERMISSION_READ, get_switches, .needs_reader = true },
    { "PUT", API_ROOT "/cards/{iccid}/switches/{name}", PERMISSION_WRITE, put_switch, .needs_reader = true },
};

const struct http_routes readers_routes = { rows, COUNT_OF(rows) };
