/* A virtual card in memory, behind a transport that counts, and that a test can step into. */
#pragma once

#include "tests/unit/support/check.h"

#include "card/read.h"
#include "card/virtual/virtual.h"

#define RIG_ICCID "8999000000000000017"
#define RIG_PHONEBOOK PATH_GLOBAL_PHONEBOOK "/"

struct rig {
    struct image image;
    struct virtual_card virtual;
    struct card *card;
    size_t exchanges, writes, pins_presented;
    struct buffer trace;
    bool was_reset; /* what the next `begin` reports */

    /* Sees each command after the card has answered it, and may change the reply. */
    void (*meddle)(struct rig *rig, struct bytes command, struct raw_reply *reply);
    size_t fault_at; /* for `meddle` */
};

/* A card of this profile with so many contacts. Change rig->image before rig_insert. */
struct rig *rig_make(const char *profile, size_t slots, size_t contacts);

/* Opens rig->card, in place of any earlier one, and begins a transaction. */
bool rig_try_insert(struct rig *rig, struct error *err);
void rig_insert(struct rig *rig);

/* Ends the transaction and begins the next, with a reset by another program in between if `resets`. */
void rig_next_transaction(struct rig *rig, bool resets);

struct snapshot rig_read(struct rig *rig, unsigned scope);

/* Replaces a reply by the bytes that `text` spells. */
void rig_reply(struct raw_reply *reply, const char *text);

/* Fails unless each file of `got` is on the card, with the same shape, rules and content. */
void expect_as_on_card(const char *row, const struct rig *rig, const struct snapshot *got);

void expect_error(bool ok, const struct error *err, enum error_kind kind, const char *part_of_text);

/* For cmocka: closes the last card. */
int rig_tear_down(void **state);
