#include "sync/reader/card_actions.h"

#include "base/clock.h"
#include "base/log.h"
#include "db/signal.h"
#include "db/sync_requests.h"
#include "sync/book/cards.h"
#include "sync/fleet/audit.h"

enum {
    AGENT_PATIENCE = 120 * 1000, /* ms: twice the time that a full card of 500 entries takes */
    AGENT_LOOK_INTERVAL = 1000,
};

static bool check_agent(struct arena *mem, struct card_request request, bool *is_done, struct error *err)
{
    struct card_record card;
    bool is_waiting, has_work;
    if (!db_sync_request_waits(request.db, request.iccid, &is_waiting, err) ||
        !engine_has_work(request.db, request.iccid, &has_work, err) ||
        !db_card_get(mem, request.db, request.iccid, &card, err))
        return false;
    *is_done = !is_waiting && !has_work;
    if (!*is_done && !cards_is_at_agent(&card))
        return error_set(err, ERROR_CARD_GONE, "the card has left the agent's reader");
    return *is_done || !card.presence.is_locked ||
           error_set(err, ERROR_CARD_LOCKED, "the card is locked: give its PIN to the agent");
}

/* An agent cannot be called, so the request waits in the store until it next asks for work. */
static bool sync_at_agent(struct arena *mem, struct card_request request, struct error *err)
{
    struct db_watch cards = db_watch(request.db, DB_TOPIC_CARDS);
    int64_t deadline = clock_steady() + AGENT_PATIENCE;
    bool is_done = false;
    if (!db_sync_request_add(request.db, request.iccid, err))
        return false;
    while (check_agent(mem, request, &is_done, err) && !is_done) {
        if (clock_steady() > deadline || atomic_load(request.is_stopping))
            return error_set(err, ERROR_CONFLICT, "the agent has not finished with the card");
        db_watch_wait(&cards, AGENT_LOOK_INTERVAL);
    }
    return is_done;
}

bool card_actions_sync(struct card_request request, struct error *err)
{
    struct arena mem = { 0 };
    struct card_record card;
    bool ok = db_card_get(&mem, request.db, request.iccid, &card, err) &&
              (cards_is_at_agent(&card) ? sync_at_agent(&mem, request, err)
                                        : readers_sync(request.readers, request.iccid, err));
    arena_release(&mem);
    return ok;
}

struct pin_task {
    const struct pin_offer *offer;
    int *tries_left;
};

static bool offer_pin(void *opaque, struct card *card, struct error *err)
{
    const struct pin_task *task = opaque;
    return card_offer_pin(card, task->offer, task->tries_left, err);
}

/* The card has done it by now, so a store that is away must not make it look undone. */
static void audit(struct card_request request, const char *action, const char *subject, const char *outcome)
{
    struct arena mem = { 0 };
    struct error err;
    if (!audit_record(request.db, request.who->who, action, request.iccid,
                      arena_printf(&mem, "%s %s", subject, outcome), &err))
        log_warning("%s on card %s is not in the audit log: %s", action, request.iccid, err.text);
    arena_release(&mem);
}

bool card_actions_offer_pin(struct card_request request, const struct pin_offer *offer, int *tries_left,
                            struct error *err)
{
    struct pin_task task = { offer, tries_left };
    *tries_left = TRIES_UNKNOWN;
    bool ok = readers_run(request.readers, request.iccid, (struct card_task){ offer_pin, &task, true }, err);
    if (ok || err->kind == ERROR_FORBIDDEN)
        audit(request, "card.pin", card_offer_name(offer), ok ? "was accepted" : "was refused");
    return ok;
}

static bool query_pins(void *pins, struct card *card, struct error *err)
{
    return card_query_pins(card, pins, err);
}

bool card_actions_query_pins(struct card_request request, struct card_pins *pins, struct error *err)
{
    return readers_run(request.readers, request.iccid, (struct card_task){ query_pins, pins }, err);
}

static bool get_switches(void *states, struct card *card, struct error *err)
{
    return card_get_switches(card, states, err);
}

bool card_actions_get_switches(struct card_request request, struct switch_state states[SWITCH_COUNT],
                               struct error *err)
{
    return readers_run(request.readers, request.iccid, (struct card_task){ get_switches, states }, err);
}

struct switch_task {
    enum card_switch which;
    bool is_on;
};

static bool set_switch(void *opaque, struct card *card, struct error *err)
{
    const struct switch_task *task = opaque;
    return card_set_switch(card, task->which, task->is_on, err);
}

bool card_actions_set_switch(struct card_request request, enum card_switch which, bool is_on,
                             struct error *err)
{
    struct switch_task task = { which, is_on };
    if (!readers_run(request.readers, request.iccid, (struct card_task){ set_switch, &task, true }, err))
        return false;
    audit(request, "card.switch", card_switch_name(which), is_on ? "on" : "off");
    return true;
}
