#include "tests/unit/sync/support/shelf.h"

#include "codec/vcard/vcard.h"
#include "tests/unit/db/support/store.h"

static struct error failure;

/* Straight into the table, because hashing a password takes long. */
static struct principal add_user(struct db *db, const char *name, bool is_admin)
{
    struct user user = { .name = name, .password_hash = "", .is_admin = is_admin };
    struct principal who;
    expect_ok(db_user_insert(db, &user, &failure) && principal_of_user(&user, &who, &failure), &failure);
    return who;
}

int shelf_open(void **state)
{
    struct shelf *shelf = ARENA_NEW(test_mem, struct shelf, 1);
    shelf->db = test_store_open();
    shelf->ada = add_user(shelf->db, "ada", true);
    shelf->bob = add_user(shelf->db, "bob", false);
    shelf->book = shelf_add_book(shelf, "friends");
    *state = shelf;
    return 0;
}

int shelf_close(void **state)
{
    db_close(((struct shelf *)*state)->db);
    return 0;
}

struct book shelf_add_book(struct shelf *shelf, const char *name)
{
    struct book book;
    expect_ok(books_add(test_mem, shelf->db, &shelf->ada, name, &(struct book_change){ 0 }, &book, &failure),
              &failure);
    return book;
}

struct book shelf_add_card(struct shelf *shelf, const char *iccid, struct card_record *card)
{
    struct book book;
    expect_ok(
        cards_register(test_mem, shelf->db, &shelf->ada, iccid, &(struct card_change){ 0 }, card, &failure) &&
            books_find(test_mem, shelf->db, &shelf->ada, iccid, &book, &failure),
        &failure);
    return book;
}

struct book shelf_reread(struct shelf *shelf, const struct book *book)
{
    struct book now;
    expect_ok(db_book_by_id(test_mem, shelf->db, book->id, &now, &failure), &failure);
    return now;
}

struct bytes shelf_vcard(const char *uid, const char *full_name)
{
    return bytes_of(arena_printf(test_mem,
                                 "BEGIN:VCARD\r\nVERSION:3.0\r\nUID:%s\r\nFN:%s\r\nN:;;;;\r\nEND:VCARD\r\n",
                                 uid, full_name));
}

struct contact shelf_put(struct shelf *shelf, const struct book *book, const char *name,
                         const char *full_name)
{
    struct contact_outcome outcome;
    expect_ok(contacts_put(test_mem, shelf->db, &shelf->ada, book,
                           &(struct contact_put){ name, shelf_vcard(name, full_name) }, &outcome, &failure),
              &failure);
    return outcome.contact;
}

void shelf_delete(struct shelf *shelf, const struct book *book, const char *name)
{
    expect_ok(contacts_delete(shelf->db, &shelf->ada, book, name, (struct conditions){ 0 }, &failure),
              &failure);
}

const char *shelf_listing(struct shelf *shelf, const struct book *book)
{
    struct contacts contacts = { 0 };
    struct strings items = { 0 };
    expect_ok(contacts_list(test_mem, shelf->db, book, 0, 0, &contacts, &failure), &failure);
    LIST_FOR_EACH (const struct contact, contact, &contacts) {
        struct vcard *card = NULL;
        expect_ok(vcard_parse(test_mem, contact->vcard, &card, &failure), &failure);
        strings_add(test_mem, &items,
                    arena_printf(test_mem, "%s=%s", contact->name, vcard_text(vcard_find(card, "FN"))));
    }
    return strings_join(test_mem, &items, " ");
}

void expect_refusal(bool ok, const struct error *err, enum error_kind kind)
{
    if (ok)
        fail_msg("it was not refused");
    if (err->kind != kind)
        fail_msg("refused with kind %d instead of %d: %s", err->kind, kind, err->text);
}
