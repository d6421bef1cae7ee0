#include "sync/maintenance.h"

#include <inttypes.h>
#include <string.h>

#include "codec/vcard/contact.h"
#include "db/backup.h"
#include "db/check.h"
#include "db/contacts.h"
#include "db/signal.h"
#include "sync/account/secret.h"
#include "sync/book/books.h"
#include "sync/book/cards.h"
#include "sync/fleet/audit.h"

static bool make_way(struct arena *mem, struct db *db, bool may_replace, const char *folder,
                     struct error *err)
{
    struct users users = { 0 };
    struct card_records cards = { 0 };
    if (!db_users_list(mem, db, NULL, 1, &users, err) ||
        !db_cards_list(mem, db, &(struct card_filter){ .limit = 1 }, &cards, err))
        return false;
    if (users.count + cards.count == 0)
        return true;
    if (!may_replace)
        return error_set(err, ERROR_CONFLICT,
                         "the store is not empty: --replace saves a copy of it and then replaces it");
    return db_backup_into(db, folder, "restore", err);
}

/* Where the cards are is a fact of today, not of the backup's day. */
static bool replace_all_but_presence(struct arena *mem, struct db *db, const char *backup, size_t *rows,
                                     struct error *err)
{
    struct card_records present = { 0 };
    bool ok = db_cards_list(mem, db, &(struct card_filter){ .only_present = true }, &present, err) &&
              db_restore(db, backup, rows, err) && db_cards_end_presence(db, NULL, err);
    LIST_FOR_EACH (const struct card_record, card, &present)
        ok = ok && cards_set_present(db, card->iccid, &card->presence, err);
    return ok;
}

bool maintenance_restore(struct db *db, const char *backup, bool may_replace, const char *folder,
                         size_t *rows, struct error *err)
{
    if (!db_begin(db, err))
        return false;
    struct arena mem = { 0 };
    db_signal(db, DB_TOPIC_BOOKS);
    bool ok = make_way(&mem, db, may_replace, folder, err) &&
              replace_all_but_presence(&mem, db, backup, rows, err) &&
              db_books_start_afresh(db, books_new_epoch(&mem), err) &&
              audit_record(db, principal_operator.who, "store.restore", "store", NULL, err);
    arena_release(&mem);
    return db_end(db, ok, err);
}

static const char *fault_of(struct arena *mem, const struct contact *contact)
{
    struct vcard *card = NULL;
    struct error ignored;
    if (strcmp(secret_digest(mem, contact->vcard), contact->etag) != 0)
        return "does not match its ETag";
    if (!vcard_parse(mem, contact->vcard, &card, &ignored))
        return "is not a vCard";
    return strcmp(vcard_uid(card), contact->uid) == 0 ? NULL : "is filed under another UID than its own";
}

struct inspection {
    struct arena *mem;
    const struct book *book;
    struct checkup *checkup;
};

static bool check_contact(void *self, const struct contact *contact)
{
    struct inspection *inspection = self;
    struct arena scratch = { 0 };
    const char *fault = fault_of(&scratch, contact);
    arena_release(&scratch);
    inspection->checkup->contacts++;
    if (fault)
        strings_add(inspection->mem, &inspection->checkup->faults,
                    arena_printf(inspection->mem, "book %s: contact %" PRId64 " %s",
                                 inspection->book->public_id, contact->id, fault));
    return true;
}

/* Checks the books after `*after` up to a batch of them, and leaves it at 0 when there are no more. */
static bool check_some_books(struct arena *mem, struct db *db, int64_t *after, struct checkup *checkup,
                             struct error *err)
{
    enum {
        BATCH = 1000
    };
    struct arena scratch = { 0 };
    struct books books = { 0 };
    bool ok =
        db_books_list(&scratch, db, &(struct book_filter){ .after = *after, .limit = BATCH }, &books, err);
    *after = 0;
    LIST_FOR_EACH (const struct book, book, &books) {
        struct contact_visitor visitor = { check_contact, &(struct inspection){ mem, book, checkup },
                                           .wants_vcards = true };
        ok = ok && db_contacts_walk(db, &(struct contact_range){ .book_id = book->id }, &visitor, err);
        *after = book->id;
    }
    checkup->books += books.count;
    arena_release(&scratch);
    return ok;
}

bool maintenance_check(struct arena *mem, struct db *db, struct checkup *checkup, struct error *err)
{
    *checkup = (struct checkup){ 0 };
    if (!db_begin_read(db, err))
        return false;
    int64_t after = 0;
    bool ok = db_check_tables(mem, db, &checkup->faults, err);
    do
        ok = ok && check_some_books(mem, db, &after, checkup, err);
    while (ok && after != 0);
    return db_end(db, ok, err);
}
