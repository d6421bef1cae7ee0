/* A simple model of who wrote what, and the client and the phone that act at random and keep it up to date.
 * Every value is unique and spells its person, so any copy of it can be traced. */
#pragma once

#include "tests/unit/sync/support/desk.h"

#include "codec/vcard/contact.h"

enum {
    MOST_PEOPLE = 64,
    TRACKED = FIELD_EMAIL + 1, /* the kinds of field that the model follows */
};

extern const char *const tracked_properties[TRACKED];

struct person {
    /* What the model expects once both sides agree; NULL or false where it cannot say. */
    const char *expected[TRACKED];
    bool must_exist, must_be_gone;
    /* Since the last whole sync. */
    bool client_wrote[TRACKED], client_touched, phone_touched, phone_changed_identity, is_in_doubt;
};

struct history {
    uint64_t seed, random;
    const char *location;
    struct desk desk;
    struct person people[MOST_PEOPLE];
    size_t person_count;
    unsigned serial;
    bool has_careless_phone;
    struct strings seen;    /* values that a client wrote, or that were on the card at a sync */
    struct strings retired; /* values that a client replaced */
};

bool one_in(struct history *history, size_t n);
size_t person_of(const char *value);
struct vcard *parse_vcard(struct bytes text);

void client_adds(struct history *history);
void client_changes(struct history *history, bool deletes);
void phone_adds(struct history *history);
void phone_edits(struct history *history);
void phone_deletes(struct history *history);
void phone_moves(struct history *history);
