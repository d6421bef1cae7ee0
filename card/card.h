/* A SIM or UICC that we are talking to, for as long as it stays in its reader.
 *
 * Whatever reads or writes the card (read.h, apply.h, pin.h, switches.h) is called between card_begin and
 * card_end. A card is used by one thread at a time. */
#pragma once

#include "card/transport.h"

struct card;

enum card_activity {
    CARD_READING,
    CARD_WRITING,
};

/* Either function may be NULL. */
struct card_observer {
    /* Counts records; `total` is 0 while reading, when it is not known. Returning false stops the work, which
     * then fails with ERROR_BUSY. */
    bool (*progress)(void *self, enum card_activity activity, size_t done, size_t total);
    /* One exchange as a line of text, with PINs and the hidden key masked. */
    void (*trace)(void *self, const char *line);
    void *self;
};

/* Takes the transport over. Nothing is sent yet. */
struct card *card_open(struct transport transport, struct card_observer observer);

/* For a command that may run beside a server: each transaction that changes the card ends with a reset, so
 * that the server cannot go on from what it remembers. */
void card_be_guest(struct card *card);

/* Wipes the PINs. A card that we unlocked or wrote to is reset, which locks it again and tells other programs
 * to read it afresh. Accepts NULL. */
void card_close(struct card *card);

/* Takes the card for ourselves, and finds out what it is. ERROR_UNSUPPORTED if it is no SIM, and
 * ERROR_CARD_GONE if it is no longer the same one. After a failure there is nothing to end. */
bool card_begin(struct card *card, struct error *err);

/* Lets other programs use the card again. Gives `ok`, the outcome of the work, unless ending fails. */
bool card_end(struct card *card, bool ok, struct error *err);

/* Looks whether the card is still there, without a command to it. Not between card_begin and card_end. */
bool card_poll(struct card *card, struct error *err);

/* How often another program has reset or changed the card. A snapshot is stale once this has risen. */
unsigned card_disturbances(const struct card *card);

/* NULL before the first card_begin, and for a dump that lacks EF_ICCID. */
const char *card_iccid(const struct card *card);

/* ERROR_UNSUPPORTED for a card without an ICCID. */
bool card_require_iccid(const struct card *card, struct error *err);

/* Whether it stands for another program's dump, and what that lacks. */
bool card_is_read_only(const struct card *card);
struct strings card_notes(const struct card *card);
