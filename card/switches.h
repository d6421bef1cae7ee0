/* What a card's holder can switch on and off. */
#pragma once

#include "card/card.h"

enum card_switch {
    SWITCH_FIXED_DIALLING, /* on: only the numbers in EF_FDN can be called */
    SWITCH_ICE,            /* on: the emergency contacts are shown, even on a locked phone */
    SWITCH_COUNT,
};

/* "fixed-dialling" and "ice". */
const char *card_switch_name(enum card_switch which);
bool card_switch_from_name(const char *name, enum card_switch *which);

struct switch_state {
    bool is_offered, is_on;
};

bool card_get_switches(struct card *card, struct switch_state states[SWITCH_COUNT], struct error *err);

/* ERROR_NOT_FOUND if the card has no such switch. ERROR_CARD_LOCKED asks for a PIN (see card_asks_for). */
bool card_set_switch(struct card *card, enum card_switch which, bool is_on, struct error *err);
