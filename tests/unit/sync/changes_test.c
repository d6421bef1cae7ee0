/* A client that follows sync tokens ends with the book's listing, however its pages and the writes
 * interleave. */
#include "sync/book/changes.h"

#include "base/map.h"
#include "sync/book/directories.h"
#include "tests/unit/sync/support/shelf.h"

static struct error err;

struct client {
    const char *token;
    struct map etags; /* by name */
    size_t held, told;
};

static bool take(void *self, const struct contact *contact)
{
    struct client *client = self;
    client->held = client->held - (map_get(&client->etags, contact->name) != NULL) + (contact->etag != NULL);
    client->told++;
    map_put(test_mem, &client->etags, arena_strdup(test_mem, contact->name),
            contact->etag ? arena_strdup(test_mem, contact->etag) : NULL);
    return true;
}

static bool try_page(struct shelf *shelf, const struct book *book, struct client *client, size_t limit,
                     struct changes *changes)
{
    struct book now = shelf_reread(shelf, book);
    client->told = 0;
    return changes_since(test_mem, shelf->db, &now, client->token, limit,
                         &(struct contact_visitor){ take, client }, changes, &err);
}

/* Gives whether there is more. */
static bool read_page(struct shelf *shelf, const struct book *book, struct client *client, size_t limit)
{
    struct changes changes;
    expect_ok(try_page(shelf, book, client, limit, &changes), &err);
    assert_true(limit == 0 || client->told <= limit);
    client->token = changes.token;
    return changes.has_more;
}

static void expect_in_step(struct shelf *shelf, const struct book *book, struct client *client)
{
    struct contacts contacts = { 0 };
    struct book now = shelf_reread(shelf, book);
    const char *token = NULL;
    expect_ok(contacts_list(test_mem, shelf->db, book, 0, 0, &contacts, &err) &&
                  changes_token(test_mem, shelf->db, &now, &token, &err),
              &err);
    assert_int_equal(client->held, contacts.count);
    LIST_FOR_EACH (const struct contact, contact, &contacts)
        expect_text(contact->name, map_get(&client->etags, contact->name), contact->etag);
    expect_text("token", client->token, token);
}

static void change_something(struct shelf *shelf, const struct book books[3], const struct card_record *card,
                             uint64_t *seed)
{
    const struct book *book = &books[draw(seed, 3)];
    const char *name = arena_printf(test_mem, "c%zu", draw(seed, 5));
    size_t choice = draw(seed, 8);
    if (choice == 0 && !book->iccid)
        expect_ok(directories_attach(shelf->db, &shelf->ada, book, card, NULL, &err), &err);
    else if (choice == 1 && !book->iccid)
        expect_ok(directories_detach(shelf->db, &shelf->ada, book, card, NULL, &err), &err);
    else if (choice > 3)
        shelf_put(shelf, book, name, arena_printf(test_mem, "%zu", draw(seed, 3)));
    else if (!contacts_delete(shelf->db, &shelf->ada, book, name, (struct conditions){ 0 }, &err))
        assert_int_equal(err.kind, ERROR_NOT_FOUND);
}

static void clients_converge_in_random_histories(void **state)
{
    struct shelf *shelf = *state;
    struct card_record card;
    struct book books[] = { shelf_add_card(shelf, "8999000000000000017", &card), shelf->book,
                            shelf_add_book(shelf, "staff") };
    struct client clients[4] = { 0 };
    uint64_t seed = 1;
    for (int step = 0; step < 1000; step++) {
        change_something(shelf, books, &card, &seed);
        struct client *client = &clients[draw(&seed, COUNT_OF(clients))];
        if (draw(&seed, 20) == 0)
            *client = (struct client){ 0 };
        if (!read_page(shelf, books, client, draw(&seed, 3) ? 1 + draw(&seed, 2) : 0))
            expect_in_step(shelf, books, client);
    }
}

static void only_what_changed_is_told(void **state)
{
    struct shelf *shelf = *state;
    struct client client = { 0 };
    shelf_put(shelf, &shelf->book, "a", "Ann");
    shelf_put(shelf, &shelf->book, "b", "Bob");
    shelf_put(shelf, &shelf->book, "gone", "Gone");
    shelf_delete(shelf, &shelf->book, "gone");
    assert_false(read_page(shelf, &shelf->book, &client, 2));
    assert_int_equal(client.told, 2);
    read_page(shelf, &shelf->book, &client, 0);
    assert_int_equal(client.told, 0);
    shelf_put(shelf, &shelf->book, "a", "Anna");
    shelf_put(shelf, &shelf->book, "a", "Anne");
    read_page(shelf, &shelf->book, &client, 0);
    assert_int_equal(client.told, 1);
}

static void a_token_outlives_a_deleted_directory(void **state)
{
    struct shelf *shelf = *state;
    struct card_record card;
    struct client client = { 0 };
    struct book book = shelf_add_card(shelf, "8999000000000000017", &card);
    shelf_put(shelf, &shelf->book, "desk", "Desk");
    expect_ok(directories_attach(shelf->db, &shelf->ada, &shelf->book, &card, NULL, &err), &err);
    read_page(shelf, &book, &client, 0);
    assert_int_equal(client.held, 1);
    expect_ok(directories_detach(shelf->db, &shelf->ada, &shelf->book, &card, NULL, &err) &&
                  books_remove(shelf->db, &shelf->ada, &shelf->book, &err),
              &err);
    read_page(shelf, &book, &client, 0);
    assert_int_equal(client.held, 0);
}

static void a_token_that_we_never_gave_is_refused(void **state)
{
    struct shelf *shelf = *state;
    const char *endings[] = {
        "", "-", "-2", "--1", "-1x", "-1_", "-1_1.0", "-1_9.0", "-99999999999999999999", "0-1"
    };
    struct changes changes;
    shelf_put(shelf, &shelf->book, "a", "Ann");
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct client client = { .token = arena_printf(test_mem, "%s%s", shelf->book.epoch, endings[i]) };
        expect_refusal(try_page(shelf, &shelf->book, &client, 0, &changes), &err, ERROR_PRECONDITION);
    }
    struct client elsewhere = { 0 };
    struct book other = shelf_add_book(shelf, "other");
    read_page(shelf, &other, &elsewhere, 0);
    expect_refusal(try_page(shelf, &shelf->book, &elsewhere, 0, &changes), &err, ERROR_PRECONDITION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_SHELF(clients_converge_in_random_histories),
        WITH_SHELF(only_what_changed_is_told),
        WITH_SHELF(a_token_outlives_a_deleted_directory),
        WITH_SHELF(a_token_that_we_never_gave_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
