/* The cards table. The rules are in sync/book/cards.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

/* Where a card is. */
struct presence {
    const char *reader;
    const char *node; /* the URL of the server whose reader it is; NULL for an agent's */
    bool is_locked;   /* PIN1 is needed */
};

struct card_record {
    const char *iccid;
    int64_t owner_id;  /* 0 until there is an administrator */
    const char *owner; /* the user's name, or NULL */
    const char *label; /* "" for none */
    bool trusts_counters;
    bool is_present;
    struct presence presence;                   /* zeroed while absent */
    int64_t first_seen, last_seen, last_synced; /* 0: never */
};

struct card_records LIST_OF(struct card_record);

/* Members left zero do not narrow the list, which is in the order of ICCIDs. */
struct card_filter {
    int64_t owner_id;
    const char *label;
    bool only_present;
    const char *after; /* an ICCID */
    size_t limit;
};

/* ERROR_NOT_FOUND if there is none. */
bool db_card_get(struct arena *mem, struct db *db, const char *iccid, struct card_record *card,
                 struct error *err);
bool db_cards_list(struct arena *mem, struct db *db, const struct card_filter *filter,
                   struct card_records *cards, struct error *err);

bool db_card_insert(struct db *db, const char *iccid, int64_t owner_id, struct error *err);

/* Saves owner, label and trusts_counters. The card's books follow its owner. */
bool db_card_update(struct db *db, const struct card_record *card, struct error *err);
bool db_card_delete(struct db *db, const char *iccid, struct error *err);

/* Gives the cards that have no owner to this one. */
bool db_cards_adopt(struct db *db, int64_t owner_id, struct error *err);

bool db_card_set_present(struct db *db, const char *iccid, const struct presence *presence, int64_t until,
                         struct error *err);
bool db_card_set_absent(struct db *db, const char *iccid, const struct presence *presence, struct error *err);
bool db_card_set_synced(struct db *db, const char *iccid, struct error *err);

/* For every card in a reader of `node`. */
bool db_cards_extend_presence(struct db *db, const char *node, int64_t until, struct error *err);

/* The same; or with `node` NULL, for every card. */
bool db_cards_end_presence(struct db *db, const char *node, struct error *err);
