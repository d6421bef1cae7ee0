#include "sync/book/cards.h"

#include <string.h>

#include "base/clock.h"
#include "codec/sim/iccid.h"
#include "db/signal.h"
#include "sync/book/books.h"
#include "sync/field.h"
#include "sync/fleet/audit.h"

bool cards_find(struct arena *mem, struct db *db, const struct principal *who, const char *iccid,
                struct card_record *card, struct error *err)
{
    return db_card_get(mem, db, iccid, card, err) &&
           (principal_acts_for(who, card->owner_id) ||
            error_set(err, ERROR_NOT_FOUND, "there is no such card"));
}

bool cards_list(struct arena *mem, struct db *db, const struct principal *who, struct card_filter filter,
                struct card_records *cards, struct error *err)
{
    if (!principal_has(who, PERMISSION_ADMIN))
        filter.owner_id = who->user_id;
    return db_cards_list(mem, db, &filter, cards, err);
}

static bool insert(struct arena *mem, struct db *db, const char *iccid, int64_t owner_id,
                   struct card_record *card, struct error *err)
{
    struct book global;
    return db_card_insert(db, iccid, owner_id, err) &&
           books_ensure(mem, db, &(struct card_book){ .iccid = iccid, .kind = BOOK_KIND_GLOBAL }, &global,
                        err) &&
           db_card_get(mem, db, iccid, card, err);
}

static bool set_owner(struct arena *mem, struct db *db, const struct principal *who, struct card_record *card,
                      const char *name, struct error *err)
{
    struct user owner;
    if (card->owner && strcmp(card->owner, name) == 0)
        return true;
    if (!principal_require(who, PERMISSION_ADMIN, err))
        return false;
    if (!db_user_by_name(mem, db, name, &owner, err))
        return err->kind == ERROR_NOT_FOUND && error_in_field(err, "owner", "there is no such user");
    card->owner_id = owner.id;
    card->owner = owner.name;
    return true;
}

static bool apply(struct arena *mem, struct db *db, const struct principal *who, struct card_record *card,
                  const struct card_change *change, struct error *err)
{
    if (change->owner && !set_owner(mem, db, who, card, change->owner, err))
        return false;
    if (change->label && !field_check_line("label", change->label, err))
        return false;
    if (change->label)
        card->label = change->label;
    if (change->trusts_counters)
        card->trusts_counters = *change->trusts_counters;
    db_signal(db, DB_TOPIC_CARDS);
    return db_card_update(db, card, err);
}

static const char *describe(struct arena *mem, const struct card_change *change)
{
    struct strings parts = { 0 };
    if (change->owner)
        strings_add(mem, &parts, arena_printf(mem, "owner %s", change->owner));
    if (change->label)
        strings_add(mem, &parts, arena_printf(mem, "label \"%s\"", change->label));
    if (change->trusts_counters)
        strings_add(mem, &parts, *change->trusts_counters ? "counters trusted" : "counters not trusted");
    return strings_join(mem, &parts, ", ");
}

bool cards_register(struct arena *mem, struct db *db, const struct principal *who, const char *iccid,
                    const struct card_change *fields, struct card_record *card, struct error *err)
{
    if (!principal_require(who, PERMISSION_ADMIN, err))
        return false;
    if (!iccid_is_valid(iccid))
        return error_in_field(err, "iccid", "an ICCID has up to %d digits, without spaces or padding",
                              ICCID_MAX_DIGITS);
    if (!db_begin(db, err))
        return false;
    bool ok = insert(mem, db, iccid, who->user_id, card, err) && apply(mem, db, who, card, fields, err) &&
              audit_record(db, who->who, "card.register", iccid, describe(mem, fields), err);
    if (!ok && err->kind == ERROR_CONFLICT)
        error_record(err, ERROR_CONFLICT, "iccid", "card %s is known already", iccid);
    return db_end(db, ok, err);
}

bool cards_change(struct arena *mem, struct db *db, const struct principal *who, struct card_record *card,
                  const struct card_change *change, struct error *err)
{
    if (!principal_require(who, PERMISSION_WRITE, err) || !db_begin(db, err))
        return false;
    bool ok = cards_find(mem, db, who, card->iccid, card, err) && apply(mem, db, who, card, change, err) &&
              audit_record(db, who->who, "card.change", card->iccid, describe(mem, change), err);
    return db_end(db, ok, err);
}

bool cards_forget(struct db *db, const struct principal *who, const struct card_record *card,
                  struct error *err)
{
    if (!principal_require(who, PERMISSION_WRITE, err) || !db_begin(db, err))
        return false;
    db_signal(db, DB_TOPIC_CARDS);
    db_scrub(db);
    bool ok = db_card_delete(db, card->iccid, err) &&
              audit_record(db, who->who, "card.forget", card->iccid, NULL, err);
    return db_end(db, ok, err);
}

static bool find_or_insert(struct arena *mem, struct db *db, const char *iccid, struct card_record *card,
                           struct error *err)
{
    int64_t admin = 0;
    return db_card_get(mem, db, iccid, card, err) ||
           (err->kind == ERROR_NOT_FOUND && db_first_admin(db, &admin, err) &&
            insert(mem, db, iccid, admin, card, err));
}

bool cards_ensure(struct arena *mem, struct db *db, const char *iccid, struct card_record *card,
                  struct error *err)
{
    return db_begin(db, err) && db_end(db, find_or_insert(mem, db, iccid, card, err), err);
}

bool cards_set_present(struct db *db, const char *iccid, const struct presence *presence, struct error *err)
{
    if (!db_begin(db, err))
        return false;
    struct arena mem = { 0 };
    struct card_record card;
    db_signal(db, DB_TOPIC_CARDS);
    bool ok = find_or_insert(&mem, db, iccid, &card, err) &&
              db_card_set_present(db, iccid, presence, clock_now() + CARD_PRESENCE_LEASE, err);
    arena_release(&mem);
    return db_end(db, ok, err);
}

static bool signal_cards(struct db *db)
{
    db_signal(db, DB_TOPIC_CARDS);
    return true;
}

bool cards_set_absent(struct db *db, const char *iccid, const struct presence *presence, struct error *err)
{
    return db_card_set_absent(db, iccid, presence, err) && signal_cards(db);
}

bool cards_set_synced(struct db *db, const char *iccid, struct error *err)
{
    return db_card_set_synced(db, iccid, err) && signal_cards(db);
}

bool cards_renew_presence(struct db *db, const char *node, struct error *err)
{
    return db_cards_extend_presence(db, node, clock_now() + CARD_PRESENCE_LEASE, err);
}

bool cards_end_presence(struct db *db, const char *node, struct error *err)
{
    return db_cards_end_presence(db, node, err) && signal_cards(db);
}
