/* Books, cards and contacts: what is stored, and who may reach it. */
#include <string.h>

#include "sync/account/users.h"
#include "sync/book/directories.h"
#include "tests/unit/sync/support/shelf.h"

#define ICCID "8999000000000000017"

static struct error err;
static struct contact_outcome outcome;

static bool put(struct shelf *shelf, const char *name, struct bytes vcard, struct conditions conditions)
{
    return contacts_put(test_mem, shelf->db, &shelf->ada, &shelf->book,
                        &(struct contact_put){ name, vcard, conditions }, &outcome, &err);
}

static void conditions_follow_rfc_9110(void **state)
{
    static const struct {
        const char *name, *if_match, *if_none_match, *etag;
        bool holds;
    } rows[] = {
        { "none", NULL, NULL, NULL, true },
        { "match", "\"a\"", NULL, "a", true },
        { "mismatch", "\"b\"", NULL, "a", false },
        { "one of a list", "\"b\" , \"a\"", NULL, "a", true },
        { "weak never matches strongly", "W/\"a\"", NULL, "a", false },
        { "any, and there is one", "*", NULL, "a", true },
        { "any, and there is none", "*", NULL, NULL, false },
        { "a quoted star is a tag", "\"*\"", NULL, "a", false },
        { "only if new, and it is", NULL, "*", NULL, true },
        { "only if new, and it is not", NULL, "*", "a", false },
        { "weak matches weakly", NULL, "W/\"a\"", "a", false },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (conditions_check((struct conditions){ rows[i].if_match, rows[i].if_none_match }, rows[i].etag,
                             &err) != rows[i].holds)
            fail_msg("%s", rows[i].name);
    }
}

static void the_same_bytes_again_are_no_change(void **state)
{
    struct shelf *shelf = *state;
    struct contact first = shelf_put(shelf, &shelf->book, "a", "Ann");
    expect_ok(put(shelf, "a", first.vcard, (struct conditions){ 0 }), &err);
    assert_true(outcome.is_unchanged && !outcome.is_new && !outcome.is_repaired);
    assert_int_equal(shelf_reread(shelf, &shelf->book).seq, first.seq);
}

static void a_contact_without_uid_keeps_the_one_it_was_given(void **state)
{
    struct bytes no_uid = bytes_of("BEGIN:VCARD\r\nVERSION:4.0\r\nFN:Ann\r\nEND:VCARD\r\n");
    expect_ok(put(*state, "a", no_uid, (struct conditions){ 0 }), &err);
    const char *uid = outcome.contact.uid;
    assert_true(outcome.is_repaired && *uid);
    expect_ok(put(*state, "a", no_uid, (struct conditions){ 0 }), &err);
    expect_text("UID", outcome.contact.uid, uid);
    assert_true(outcome.is_unchanged);
}

static void a_uid_belongs_to_one_live_contact(void **state)
{
    struct shelf *shelf = *state;
    shelf_put(shelf, &shelf->book, "a", "Ann");
    expect_refusal(put(shelf, "b", shelf_vcard("a", "Twin"), (struct conditions){ 0 }), &err, ERROR_CONFLICT);
    expect_text("holder", outcome.contact.name, "a");
    expect_ok(put(shelf, NULL, shelf_vcard("a", "Anna"), (struct conditions){ 0 }), &err);
    expect_text("by UID", shelf_listing(shelf, &shelf->book), "a=Anna");
    shelf_delete(shelf, &shelf->book, "a");
    expect_ok(put(shelf, "b", shelf_vcard("a", "Heir"), (struct conditions){ .if_none_match = "*" }), &err);
    expect_text("after deletion", shelf_listing(shelf, &shelf->book), "b=Heir");
}

static char *repeated(char character, size_t count)
{
    return memset(ARENA_NEW(test_mem, char, count + 1), character, count);
}

static void what_cannot_be_stored_is_refused(void **state)
{
    struct shelf *shelf = *state;
    const struct {
        const char *name;
        struct bytes vcard;
        enum error_kind kind;
    } rows[] = {
        { "a", bytes_of("hello"), ERROR_MALFORMED },
        { "..", shelf_vcard("a", "Ann"), ERROR_MALFORMED },
        { "a\nb", shelf_vcard("a", "Ann"), ERROR_MALFORMED },
        { repeated('n', 256), shelf_vcard("a", "Ann"), ERROR_MALFORMED },
        { "a", shelf_vcard(repeated('u', CONTACT_UID_LIMIT + 1), "Ann"), ERROR_MALFORMED },
        { "a", shelf_vcard("a", repeated('A', CONTACT_SIZE_LIMIT)), ERROR_TOO_LARGE },
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_refusal(put(shelf, rows[i].name, rows[i].vcard, (struct conditions){ 0 }), &err, rows[i].kind);
    expect_text("book", shelf_listing(shelf, &shelf->book), "");
}

static void a_card_and_its_books_follow_their_owner(void **state)
{
    struct shelf *shelf = *state;
    struct card_record card;
    struct book book = shelf_add_card(shelf, ICCID, &card);
    expect_refusal(books_find(test_mem, shelf->db, &shelf->bob, ICCID, &book, &err), &err, ERROR_NOT_FOUND);
    expect_refusal(cards_find(test_mem, shelf->db, &shelf->bob, ICCID, &card, &err), &err, ERROR_NOT_FOUND);
    expect_ok(cards_change(test_mem, shelf->db, &shelf->ada, &card, &(struct card_change){ .owner = "bob" },
                           &err) &&
                  books_find_own(test_mem, shelf->db, &shelf->bob, ICCID, &book, &err),
              &err);
    expect_refusal(books_find_own(test_mem, shelf->db, &shelf->ada, ICCID, &book, &err), &err,
                   ERROR_NOT_FOUND);
    expect_refusal(
        cards_change(test_mem, shelf->db, &shelf->bob, &card, &(struct card_change){ .owner = "ada" }, &err),
        &err, ERROR_FORBIDDEN);

    struct user bob;
    expect_ok(users_find(test_mem, shelf->db, &shelf->ada, "bob", &bob, &err), &err);
    expect_refusal(users_remove(shelf->db, &shelf->ada, &bob, &err), &err, ERROR_CONFLICT);
    expect_ok(cards_forget(shelf->db, &shelf->bob, &card, &err) &&
                  users_remove(shelf->db, &shelf->ada, &bob, &err),
              &err);
}

static void a_login_for_one_book_sees_no_other(void **state)
{
    struct shelf *shelf = *state;
    struct book second = shelf_add_book(shelf, "second");
    struct book other = shelf_add_book(shelf, "third");
    struct principal device = { .user_id = shelf->ada.user_id,
                                .permissions = PERMISSION_READ | PERMISSION_WRITE,
                                .only_book = second.id };
    struct books books = { 0 };
    expect_ok(books_list(test_mem, shelf->db, &device, (struct book_filter){ 0 }, &books, &err), &err);
    assert_true(books.count == 1 && books.items[0].id == second.id);
    expect_refusal(books_find_own(test_mem, shelf->db, &device, "third", &other, &err), &err,
                   ERROR_NOT_FOUND);
    expect_refusal(books_remove(shelf->db, &device, &second, &err), &err, ERROR_FORBIDDEN);
}

static void a_plain_book_cannot_take_a_name_in_use(void **state)
{
    struct shelf *shelf = *state;
    struct book book;
    const char *names[] = { "friends", ICCID, ICCID "-fdn" };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        expect_refusal(
            books_add(test_mem, shelf->db, &shelf->ada, names[i], &(struct book_change){ 0 }, &book, &err),
            &err, ERROR_CONFLICT);
}

static void a_directory_is_listed_read_only_while_attached(void **state)
{
    struct shelf *shelf = *state;
    struct card_record card;
    struct contact contact;
    struct book book = shelf_add_card(shelf, ICCID, &card);
    shelf_put(shelf, &book, "own", "Own");
    shelf_put(shelf, &shelf->book, "desk", "Desk");
    const char *listed = "directory~1~desk";
    expect_refusal(contacts_get(test_mem, shelf->db, &book, listed, &contact, &err), &err, ERROR_NOT_FOUND);

    expect_ok(directories_attach(shelf->db, &shelf->ada, &shelf->book, &card, NULL, &err) &&
                  contacts_get(test_mem, shelf->db, &book, listed, &contact, &err),
              &err);
    expect_text("attached", shelf_listing(shelf, &book), "own=Own directory~1~desk=Desk");
    expect_refusal(contacts_delete(shelf->db, &shelf->ada, &book, listed, (struct conditions){ 0 }, &err),
                   &err, ERROR_FORBIDDEN);
    expect_refusal(books_remove(shelf->db, &shelf->ada, &shelf->book, &err), &err, ERROR_CONFLICT);

    expect_ok(directories_detach(shelf->db, &shelf->ada, &shelf->book, &card, NULL, &err), &err);
    expect_text("detached", shelf_listing(shelf, &book), "own=Own");
    expect_refusal(contacts_get_by_id(test_mem, shelf->db, &book, contact.id, &contact, &err), &err,
                   ERROR_NOT_FOUND);
}

static void the_latest_reader_to_report_a_card_has_it(void **state)
{
    struct shelf *shelf = *state;
    struct presence first = { "Reader 0", "http://one" };
    struct presence second = { "Reader 0", "http://two" };
    struct card_record card = { 0 };
    expect_ok(cards_set_present(shelf->db, ICCID, &first, &err) &&
                  cards_set_present(shelf->db, ICCID, &second, &err) &&
                  cards_set_absent(shelf->db, ICCID, &first, &err) &&
                  cards_end_presence(shelf->db, first.node, &err) &&
                  cards_find(test_mem, shelf->db, &shelf->ada, ICCID, &card, &err),
              &err);
    expect_text("node", card.presence.node, second.node);
    expect_text("owner", card.owner, "ada");
    expect_ok(db_cards_extend_presence(shelf->db, second.node, 1, &err) &&
                  cards_find(test_mem, shelf->db, &shelf->ada, ICCID, &card, &err),
              &err);
    assert_false(card.is_present);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conditions_follow_rfc_9110),
        WITH_SHELF(the_same_bytes_again_are_no_change),
        WITH_SHELF(a_contact_without_uid_keeps_the_one_it_was_given),
        WITH_SHELF(a_uid_belongs_to_one_live_contact),
        WITH_SHELF(what_cannot_be_stored_is_refused),
        WITH_SHELF(a_card_and_its_books_follow_their_owner),
        WITH_SHELF(a_login_for_one_book_sees_no_other),
        WITH_SHELF(a_plain_book_cannot_take_a_name_in_use),
        WITH_SHELF(a_directory_is_listed_read_only_while_attached),
        WITH_SHELF(the_latest_reader_to_report_a_card_has_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
