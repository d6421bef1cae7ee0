/* What a card's holder can switch on and off. */
#pragma once

#include "card/card.h"

enum card_switch {
    SWITCH_FIXED_DIALLING, /* on: only the numbers in EF_FDN can be called */
    SWITCH_ICE,            /* on: the emergency contacts are shown, even on a locked phone */
    SWITCH_COUNT,
};

/* Both fail with ERROR_UNSUPPORTED on a card that has no such switch. */
bool card_get_switch(struct card *card, enum card_switch which, bool *is_on, struct error *err);

/* ERROR_CARD_LOCKED names the PIN that is needed first. */
bool card_set_switch(struct card *card, enum card_switch which, bool is_on, struct error *err);
