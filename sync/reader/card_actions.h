/* What a person can ask of a card in one of the server's readers. The card was found for `who` before. */
#pragma once

#include <stdatomic.h>

#include "card/pin.h"
#include "card/switches.h"
#include "sync/account/principal.h"
#include "sync/reader/readers.h"

struct card_request {
    struct db *db;
    struct readers *readers;
    const struct principal *who;
    const char *iccid;
    const atomic_bool *is_stopping; /* ends a wait for an agent */
};

/* Waits for a complete sync, also of a card at an agent. ERROR_CARD_GONE or ERROR_CARD_LOCKED if there can be
 * none. */
bool card_actions_sync(struct card_request request, struct error *err);

/* As card_offer_pin. Each try, right or wrong, is audited, and a right one is followed by a sync. */
bool card_actions_offer_pin(struct card_request request, const struct pin_offer *offer, int *tries_left,
                            struct error *err);

bool card_actions_query_pins(struct card_request request, struct card_pins *pins, struct error *err);

bool card_actions_get_switches(struct card_request request, struct switch_state states[SWITCH_COUNT],
                               struct error *err);
bool card_actions_set_switch(struct card_request request, enum card_switch which, bool is_on,
                             struct error *err);
