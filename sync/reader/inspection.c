#include "sync/reader/inspection.h"

#include "card/pin.h"
#include "card/switches.h"
#include "codec/report/inspection.h"

unsigned inspection_scope(bool with_identity)
{
    return READ_BOOKS | READ_COUNTERS | READ_DETAILS | READ_EVEN_IF_LOCKED |
           (with_identity ? READ_IDENTITY : 0);
}

unsigned activity_scope(enum activity activity)
{
    if (activity == ACTIVITY_MESSAGES)
        return READ_MESSAGES;
    return READ_CALLS | READ_BOOK(SIM_BOOK_GLOBAL) | READ_BOOK(SIM_BOOK_LOCAL);
}

static const bool *if_offered(const struct switch_state *state)
{
    return state->is_offered ? &state->is_on : NULL;
}

bool inspection_report(struct arena *mem, struct card *card, const struct snapshot *snapshot, json_t **report,
                       struct error *err)
{
    struct card_pins pins = { 0 };
    struct switch_state switches[SWITCH_COUNT] = { 0 };
    /* A locked card tells nothing of its switches. */
    if (!card_query_pins(card, &pins, err) || (!pins.is_locked && !card_get_switches(card, switches, err)))
        return false;
    struct inspected_state state = {
        .is_locked = pins.is_locked,
        .pin = pins.pin,
        .pin2 = pins.pin2,
        .dials_fixed_numbers = if_offered(&switches[SWITCH_FIXED_DIALLING]),
        .shows_ice = if_offered(&switches[SWITCH_ICE]),
        .is_dump = card_is_read_only(card),
        .notes = card_notes(card),
    };
    *report = inspection_json(mem, snapshot, &state);
    return true;
}
