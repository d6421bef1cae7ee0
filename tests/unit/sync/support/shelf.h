/* A store with an administrator "ada", a user "bob", and a plain book of ada's; and short ways to fill it. */
#pragma once

#include "sync/book/cards.h"
#include "sync/book/contacts.h"
#include "tests/unit/support/check.h"

struct shelf {
    struct db *db;
    struct principal ada, bob;
    struct book book;
};

int shelf_open(void **state);
int shelf_close(void **state);
#define WITH_SHELF(test) cmocka_unit_test_setup_teardown(test, shelf_open, shelf_close)

struct book shelf_add_book(struct shelf *shelf, const char *name);

/* Registers a card of ada's, and gives its global book. */
struct book shelf_add_card(struct shelf *shelf, const char *iccid, struct card_record *card);

/* The book as it stands now. */
struct book shelf_reread(struct shelf *shelf, const struct book *book);

/* A valid vCard 3.0. */
struct bytes shelf_vcard(const char *uid, const char *full_name);

/* Stores shelf_vcard(name, full_name) under `name`. */
struct contact shelf_put(struct shelf *shelf, const struct book *book, const char *name,
                         const char *full_name);
void shelf_delete(struct shelf *shelf, const struct book *book, const char *name);

/* "name=Full name" for each contact, by id, with spaces between. */
const char *shelf_listing(struct shelf *shelf, const struct book *book);

/* Fails unless the call failed, and with this kind of error. */
void expect_refusal(bool ok, const struct error *err, enum error_kind kind);
