#include "db/cards.h"

#include "base/clock.h"

#define SELECT_CARD                                                                                          \
    "SELECT iccid, owner_id, (SELECT name FROM users WHERE id = owner_id), label, trusts_counters, "         \
    "present_until, reader, node, is_locked, first_seen, last_seen, last_synced FROM cards "

/* The condition that has an index is repeated before these, in a form that lets the engine use it. */
#define FILTERED                                                                                             \
    "iccid > $1 AND ($2 = 0 OR owner_id = $2) AND ($3 IS NULL OR label = $3) AND present_until >= $4 "       \
    "ORDER BY iccid LIMIT $5"

static bool next_card(struct arena *mem, struct db_rows *rows, struct card_record *card)
{
    int64_t present_until = 0;
    if (!db_next(mem, rows,
                 INTO(&card->iccid, &card->owner_id, &card->owner, &card->label, &card->trusts_counters,
                      &present_until, &card->presence.reader, &card->presence.node, &card->presence.is_locked,
                      &card->first_seen, &card->last_seen, &card->last_synced)))
        return false;
    card->is_present = present_until >= clock_now();
    if (!card->is_present)
        card->presence = (struct presence){ 0 };
    return true;
}

bool db_card_get(struct arena *mem, struct db *db, const char *iccid, struct card_record *card,
                 struct error *err)
{
    struct db_rows rows = db_query(db, SQL(SELECT_CARD "WHERE iccid = $1", iccid));
    bool found = next_card(mem, &rows, card);
    return db_finish(&rows, err) && (found || error_set(err, ERROR_NOT_FOUND, "there is no such card"));
}

static const char *listing_for(const struct card_filter *filter)
{
    if (filter->only_present)
        return SELECT_CARD "WHERE present_until > 0 AND " FILTERED;
    if (filter->label)
        return SELECT_CARD "WHERE label = $3 AND " FILTERED;
    return filter->owner_id ? SELECT_CARD "WHERE owner_id = $2 AND " FILTERED : SELECT_CARD "WHERE " FILTERED;
}

bool db_cards_list(struct arena *mem, struct db *db, const struct card_filter *filter,
                   struct card_records *cards, struct error *err)
{
    struct card_record card;
    struct db_rows rows =
        db_query(db, SQL(listing_for(filter), filter->after ? filter->after : "", filter->owner_id,
                         filter->label, filter->only_present ? clock_now() : 0, db_limit(filter->limit)));
    while (next_card(mem, &rows, &card))
        *LIST_PUSH(mem, cards) = card;
    return db_finish(&rows, err);
}

bool db_card_insert(struct db *db, const char *iccid, int64_t owner_id, struct error *err)
{
    return db_run(
        db, SQL("INSERT INTO cards (iccid, owner_id) VALUES ($1, $2)", iccid, db_integer_or_null(owner_id)),
        err);
}

bool db_card_update(struct db *db, const struct card_record *card, struct error *err)
{
    struct db_value owner = db_integer_or_null(card->owner_id);
    return db_run(db,
                  SQL("UPDATE cards SET owner_id = $2, label = $3, trusts_counters = $4 WHERE iccid = $1",
                      card->iccid, owner, card->label, card->trusts_counters),
                  err) &&
           db_run(db, SQL("UPDATE books SET owner_id = $2 WHERE iccid = $1", card->iccid, owner), err);
}

bool db_card_delete(struct db *db, const char *iccid, struct error *err)
{
    return db_run(db, SQL("DELETE FROM cards WHERE iccid = $1", iccid), err);
}

bool db_cards_adopt(struct db *db, int64_t owner_id, struct error *err)
{
    return db_run(db, SQL("UPDATE cards SET owner_id = $1 WHERE owner_id IS NULL", owner_id), err) &&
           db_run(
               db,
               SQL("UPDATE books SET owner_id = $1 WHERE owner_id IS NULL AND iccid IS NOT NULL", owner_id),
               err);
}

bool db_card_set_present(struct db *db, const char *iccid, const struct presence *presence, int64_t until,
                         struct error *err)
{
    return db_run(db,
                  SQL("UPDATE cards SET present_until = $2, reader = $3, node = $4, is_locked = $5, "
                      "first_seen = COALESCE(first_seen, $6), last_seen = $6 WHERE iccid = $1",
                      iccid, until, presence->reader, presence->node, presence->is_locked, clock_now()),
                  err);
}

#define SET_ABSENT "UPDATE cards SET present_until = 0, reader = NULL, node = NULL, is_locked = 0"

bool db_card_set_absent(struct db *db, const char *iccid, const struct presence *presence, struct error *err)
{
    return db_run(db,
                  SQL(SET_ABSENT ", last_seen = $4 "
                                 "WHERE iccid = $1 AND reader = $2 AND COALESCE(node, '') = COALESCE($3, '')",
                      iccid, presence->reader, presence->node, clock_now()),
                  err);
}

bool db_card_set_synced(struct db *db, const char *iccid, struct error *err)
{
    return db_run(db, SQL("UPDATE cards SET last_synced = $2 WHERE iccid = $1", iccid, clock_now()), err);
}

bool db_cards_extend_presence(struct db *db, const char *node, int64_t until, struct error *err)
{
    return db_run(
        db, SQL("UPDATE cards SET present_until = $2 WHERE present_until > 0 AND node = $1", node, until),
        err);
}

bool db_cards_end_presence(struct db *db, const char *node, struct error *err)
{
    return db_run(db, SQL(SET_ABSENT " WHERE present_until > 0 AND ($1 IS NULL OR node = $1)", node), err);
}
