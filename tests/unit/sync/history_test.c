#include "sync/book/history.h"

#include "base/clock.h"
#include "sync/book/shadow.h"
#include "tests/unit/sync/support/shelf.h"

static struct error err;

/* A time after all that has been written, and before all that will be. */
static int64_t moment(void)
{
    clock_sleep(2);
    int64_t time = clock_now();
    clock_sleep(2);
    return time;
}

static struct versions list(struct shelf *shelf, struct version_filter filter)
{
    struct versions versions = { 0 };
    expect_ok(history_list(test_mem, shelf->db, &shelf->book, &filter, &versions, &err), &err);
    return versions;
}

static const char *actions(struct shelf *shelf, struct version_filter filter)
{
    struct versions versions = list(shelf, filter);
    struct strings names = { 0 };
    LIST_FOR_EACH (const struct version, version, &versions)
        strings_add(test_mem, &names, version->action);
    return strings_join(test_mem, &names, " ");
}

static bool restore_newest(struct shelf *shelf, const char *action)
{
    struct contact contact;
    return history_restore_version(test_mem, shelf->db, &shelf->ada, &shelf->book,
                                   list(shelf, (struct version_filter){ .action = action }).items[0].id,
                                   &contact, &err);
}

static bool rewind_to(struct shelf *shelf, int64_t contact_id, int64_t time, struct restored *restored)
{
    return history_restore_as_of(shelf->db, &shelf->ada, &shelf->book, contact_id, time, restored, &err);
}

static void deletions_and_conflicts_can_be_restored(void **state)
{
    struct shelf *shelf = *state;
    shelf_put(shelf, &shelf->book, "other", "Other");
    shelf_put(shelf, &shelf->book, "a", "Ann");
    struct contact ann = shelf_put(shelf, &shelf->book, "a", "Anna");
    expect_ok(db_begin(shelf->db, &err) &&
                  db_end(shelf->db,
                         shadow_record_conflict(shelf->db, "card", &ann, shelf_vcard("a", "Annie"), &err),
                         &err),
              &err);
    shelf_delete(shelf, &shelf->book, "a");
    expect_text("history", actions(shelf, (struct version_filter){ .contact_id = ann.id }),
                "delete conflict change add");

    expect_ok(restore_newest(shelf, VERSION_DELETE), &err);
    expect_text("undeleted", shelf_listing(shelf, &shelf->book), "other=Other a=Anna");
    expect_ok(restore_newest(shelf, VERSION_CONFLICT), &err);
    expect_text("the loser", shelf_listing(shelf, &shelf->book), "other=Other a=Annie");
}

static void a_version_is_restored_only_in_its_own_book(void **state)
{
    struct shelf *shelf = *state;
    struct contact contact = shelf_put(shelf, &shelf->book, "a", "Ann");
    struct book other = shelf_add_book(shelf, "other");
    int64_t id = list(shelf, (struct version_filter){ 0 }).items[0].id;
    expect_refusal(history_restore_version(test_mem, shelf->db, &shelf->ada, &other, id, &contact, &err),
                   &err, ERROR_NOT_FOUND);
    shelf->book = other;
    expect_text("listing", actions(shelf, (struct version_filter){ .contact_id = contact.id }), "");
}

static void a_book_goes_back_to_a_time_and_forward_again(void **state)
{
    struct shelf *shelf = *state;
    struct restored restored;
    struct contact ann = shelf_put(shelf, &shelf->book, "a", "Ann");
    shelf_put(shelf, &shelf->book, "b", "Bob");
    shelf_put(shelf, &shelf->book, "c", "Cy");
    int64_t before = moment();
    shelf_put(shelf, &shelf->book, "a", "Anna");
    shelf_delete(shelf, &shelf->book, "b");
    shelf_put(shelf, &shelf->book, "d", "Di");
    int64_t after = moment();

    expect_ok(rewind_to(shelf, 0, before, &restored), &err);
    expect_text("back", shelf_listing(shelf, &shelf->book), "a=Ann b=Bob c=Cy");
    assert_true(restored.added == 1 && restored.changed == 1 && restored.deleted == 1);
    expect_ok(rewind_to(shelf, 0, after, &restored), &err);
    expect_text("forward", shelf_listing(shelf, &shelf->book), "a=Anna c=Cy d=Di");
    expect_ok(rewind_to(shelf, ann.id, before, &restored), &err);
    expect_text("one contact", shelf_listing(shelf, &shelf->book), "a=Ann c=Cy d=Di");
}

static void a_uid_that_has_moved_is_not_doubled(void **state)
{
    struct shelf *shelf = *state;
    struct contact_outcome outcome;
    struct restored restored;
    shelf_put(shelf, &shelf->book, "a", "Ann");
    int64_t before = moment();
    shelf_delete(shelf, &shelf->book, "a");
    expect_ok(contacts_put(test_mem, shelf->db, &shelf->ada, &shelf->book,
                           &(struct contact_put){ "moved", shelf_vcard("a", "Anna") }, &outcome, &err),
              &err);
    expect_refusal(restore_newest(shelf, VERSION_DELETE), &err, ERROR_CONFLICT);
    expect_ok(rewind_to(shelf, 0, before, &restored), &err);
    expect_text("whole book", shelf_listing(shelf, &shelf->book), "a=Ann");
}

static void pruning_keeps_what_was_current_at_the_cutoff(void **state)
{
    struct shelf *shelf = *state;
    struct restored restored;
    bool has_more = true;
    shelf_put(shelf, &shelf->book, "a", "Ann");
    shelf_put(shelf, &shelf->book, "b", "Bob");
    int64_t too_early = moment();
    shelf_put(shelf, &shelf->book, "a", "Anna");
    shelf_delete(shelf, &shelf->book, "b");
    int64_t cutoff = moment();
    shelf_put(shelf, &shelf->book, "a", "Anne");

    expect_ok(history_prune(shelf->db, cutoff, &has_more, &err), &err);
    assert_false(has_more);
    expect_text("kept", actions(shelf, (struct version_filter){ 0 }), "change change");
    expect_refusal(rewind_to(shelf, 0, too_early, &restored), &err, ERROR_CONFLICT);
    expect_ok(rewind_to(shelf, 0, cutoff, &restored), &err);
    expect_text("at the cutoff", shelf_listing(shelf, &shelf->book), "a=Anna");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_SHELF(deletions_and_conflicts_can_be_restored),
        WITH_SHELF(a_version_is_restored_only_in_its_own_book),
        WITH_SHELF(a_book_goes_back_to_a_time_and_forward_again),
        WITH_SHELF(a_uid_that_has_moved_is_not_doubled),
        WITH_SHELF(pruning_keeps_what_was_current_at_the_cutoff),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
