/* Where a card's books and their contacts stand, as of the last sync and the changes since. */
#pragma once

#include "codec/sim/entry.h"
#include "db/books.h"
#include "db/contacts.h"

struct book_standing {
    bool is_known;    /* the book has been read from its card */
    const char *pbid; /* in hex; NULL, and the counters 0, on a card without them */
    int64_t psc, cc, puid;
    size_t capacity, used; /* slots */
    size_t pending;        /* additions, changes and deletions that are not yet on the card */
    size_t overflow;       /* contacts without a slot, which are not pending */
    bool is_held;
    size_t lost;      /* while held: how many entries the card has lost */
    bool is_withheld; /* its file is deactivated, so it stays as it was last read */
    bool needs_pin2;  /* to be written */
    struct strings warnings;
};

/* A plain book's standing is all zero. */
bool standing_of_book(struct arena *mem, struct db *db, const struct book *book,
                      struct book_standing *standing, struct error *err);

enum standing {
    STANDING_ON_CARD,
    STANDING_PENDING,
    STANDING_OVERFLOW,
    STANDING_HELD,  /* gone from the card, and waiting for the owner's choice */
    STANDING_GROUP, /* a group card, which takes no slot */
};

/* "on_card", "pending", "overflow", "held" or "group". */
const char *standing_name(enum standing standing);

struct placement {
    size_t set, record; /* the record of EF_PBR and that of EF_ADN, from 1 */
    struct entry entry; /* what the card holds there */
};

struct placements LIST_OF(struct placement);

struct contact_standing {
    enum standing standing;
    struct placements placements;
    struct entry shortfalls; /* what was shortened or left off, and why */
};

/* Of a live contact in a card's book. */
bool standing_of_contact(struct arena *mem, struct db *db, const struct book *book,
                         const struct contact *contact, struct contact_standing *standing, struct error *err);
