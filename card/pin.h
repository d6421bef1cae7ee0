/* PINs, PUKs and the hidden key.
 *
 * A code is tried once for each time that it is given. One that the card accepted stays in memory, to be
 * presented again when the card has forgotten it, until the card refuses it or is closed. */
#pragma once

#include "card/card.h"
#include "codec/sim/fcp.h"

enum card_secret {
    SECRET_PIN,
    SECRET_PIN2,
    SECRET_HIDDEN_KEY,
    SECRET_COUNT,
};

struct pin_offer {
    enum card_secret secret;
    const char *code; /* 4 to 8 digits; with a PUK, the PIN to set */
    const char *puk;  /* 8 digits, to unblock a PIN; else NULL */
    bool is_forced;   /* spend even the last try */
};

/* What the offer tries, such as "the PIN" or "PUK2". */
const char *card_offer_name(const struct pin_offer *offer);

/* ERROR_FORBIDDEN for a wrong code, and ERROR_CONFLICT where none was tried: it is blocked, or on its last
 * try and not forced. Either sets *tries_left, which is otherwise TRIES_UNKNOWN. */
bool card_offer_pin(struct card *card, const struct pin_offer *offer, int *tries_left, struct error *err);

/* Whether an error says that this secret must be given first. */
bool card_asks_for(const struct error *err, enum card_secret secret);

/* Whether the card has accepted this secret from us. */
bool card_has_secret(const struct card *card, enum card_secret secret);

/* Whether the phonebook is closed until PIN1 is given. */
bool card_is_locked(struct card *card, bool *is_locked, struct error *err);

struct card_pins {
    struct pin_status pin, pin2;
    bool is_locked;
};

/* Asks the card, which costs no try. */
bool card_query_pins(struct card *card, struct card_pins *out, struct error *err);
