/* The cards that the store knows, whose they are, and where they are. */
#pragma once

#include "base/clock.h"
#include "db/cards.h"
#include "sync/account/principal.h"

/* Somebody else's card is ERROR_NOT_FOUND, except to an administrator. */
bool cards_find(struct arena *mem, struct db *db, const struct principal *who, const char *iccid,
                struct card_record *card, struct error *err);

/* An administrator sees everybody's cards, and others their own, whatever the filter says. */
bool cards_list(struct arena *mem, struct db *db, const struct principal *who, struct card_filter filter,
                struct card_records *cards, struct error *err);

/* Members left NULL stay as they are. */
struct card_change {
    const char *owner; /* a user's name; only an administrator may give another */
    const char *label;
    const bool *trusts_counters;
};

/* Makes a card that has not been seen yet, and its global book; it is the caller's unless `fields` says
 * otherwise. For administrators, since it claims whatever the card holds. ERROR_CONFLICT if it is known. */
bool cards_register(struct arena *mem, struct db *db, const struct principal *who, const char *iccid,
                    const struct card_change *fields, struct card_record *card, struct error *err);

/* Changes a card that was found before. */
bool cards_change(struct arena *mem, struct db *db, const struct principal *who, struct card_record *card,
                  const struct card_change *change, struct error *err);

/* Erases the card with its books, their history and its snapshots. */
bool cards_forget(struct db *db, const struct principal *who, const struct card_record *card,
                  struct error *err);

/* What follows is for the engine and the readers, and checks no permission. */

/* Finds the card, or makes it and its global book for the first administrator. */
bool cards_ensure(struct arena *mem, struct db *db, const char *iccid, struct card_record *card,
                  struct error *err);

static inline bool cards_is_at_agent(const struct card_record *card)
{
    return card->is_present && !card->presence.node;
}

/* Presence lapses after this long. A server renews it for its own readers; an agent's requests renew theirs.
 */
enum {
    CARD_PRESENCE_LEASE = CLOCK_MINUTE
};

/* A card is in one reader at a time, so the latest report wins. Makes the card if it is new. */
bool cards_set_present(struct db *db, const char *iccid, const struct presence *presence, struct error *err);

/* Does nothing if another reader has reported the card since. */
bool cards_set_absent(struct db *db, const char *iccid, const struct presence *presence, struct error *err);

bool cards_set_synced(struct db *db, const char *iccid, struct error *err);

/* For every card in a reader of that node. */
bool cards_renew_presence(struct db *db, const char *node, struct error *err);
bool cards_end_presence(struct db *db, const char *node, struct error *err);
