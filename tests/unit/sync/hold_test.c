/* A card that has lost most of its entries at once. */
#include "tests/unit/sync/support/story.h"

#include "sync/engine/hold.h"

#define LONG_NUMBER "123456789012345678901"

static void wipe_after_filling(size_t filled, size_t wiped)
{
    desk = desk_open((struct card_shape){ PBR_SJA2, .slots = 24 });
    for (size_t i = 0; i < filled; i++)
        phone_store(&desk, PHONE_CAREFUL, i, arena_printf(test_mem, "name=P%zu|number=%zu", i, i));
    desk_sync(&desk);
    for (size_t i = 0; i < wiped; i++)
        phone_store(&desk, PHONE_CAREFUL, i, NULL);
    desk_sync(&desk);
}

static void a_hold_needs_ten_lost_and_more_than_half(void **state)
{
    (void)state;
    static const size_t cases[][3] = {
        { 9, 9, false }, { 20, 10, false }, { 19, 10, true }, { 10, 10, true }
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        wipe_after_filling(cases[i][0], cases[i][1]);
        assert_int_equal(desk_standing(&desk).is_held, cases[i][2]);
        assert_int_equal(desk_contacts(&desk).count, cases[i][0] - (cases[i][2] ? 0 : cases[i][1]));
        desk_close(&desk);
    }
    desk.db = NULL;
}

static void a_hold_changes_neither_side_until_the_owner_chooses(void **state)
{
    (void)state;
    for (enum hold_choice choice = HOLD_RESTORE; choice <= HOLD_ACCEPT; choice++) {
        wipe_after_filling(12, 11);
        client_put(&desk, "new", "FN:New");
        expect_text("while held", desk_sync(&desk), "");
        struct book book = desk_book(&desk);
        struct error err;
        bool has_work;
        expect_ok(hold_resolve(desk.db, &principal_operator, &book, choice, &err), &err);
        expect_ok(engine_has_work(desk.db, desk.iccid, &has_work, &err), &err);
        assert_true(has_work);
        assert_int_equal(desk_contacts(&desk).count, choice == HOLD_RESTORE ? 13 : 2);
        desk_sync(&desk);
        assert_int_equal(desk_standing(&desk).used, choice == HOLD_RESTORE ? 13 : 2);
        assert_false(hold_resolve(desk.db, &principal_operator, &book, choice, &err));
        desk_close(&desk);
    }
    desk.db = NULL;
}

static void a_hold_stands_while_any_entry_is_missing(void **state)
{
    (void)state;
    wipe_after_filling(10, 10);
    client_delete(&desk, desk_contacts(&desk).items[9].name);
    for (size_t i = 0; i < 9; i++) {
        expect_text("plan", desk_sync(&desk), "");
        assert_int_equal(desk_standing(&desk).lost, 9 - i);
        phone_store(&desk, PHONE_CAREFUL, i, arena_printf(test_mem, "name=P%zu|number=%zu", i, i));
    }
    desk_sync(&desk);
    assert_false(desk_standing(&desk).is_held);
    assert_int_equal(desk_contacts(&desk).count, 9);
}

static void a_card_that_is_wiped_after_a_tear_is_restored_whole(void **state)
{
    (void)state;
    for (size_t step = 0, is_torn = true; is_torn; step++) {
        wipe_after_filling(12, 0);
        client_put(&desk, "new", "FN:New|TEL:" LONG_NUMBER "|EMAIL:new@x");
        client_delete(&desk, desk_contacts(&desk).items[0].name);
        is_torn = desk_tear(&desk, step, step % TEAR_KINDS);
        for (size_t i = 0; i < 12; i++)
            phone_store(&desk, PHONE_CAREFUL, i, NULL);
        expect_text("while held", desk_sync(&desk), "");
        struct book book = desk_book(&desk);
        struct error err;
        expect_ok(hold_resolve(desk.db, &principal_operator, &book, HOLD_RESTORE, &err), &err);
        desk_sync(&desk);
        assert_int_equal(desk_contacts(&desk).count, 12);
        assert_int_equal(desk_standing(&desk).used, 12);
        assert_null(card_audit(desk.card));
        desk_close(&desk);
    }
    desk.db = NULL;
}

static void a_directorys_entries_count_but_never_hold_alone(void **state)
{
    (void)state;
    wipe_after_filling(1, 0);
    struct desk directory = desk_attach_directory(&desk);
    for (size_t i = 0; i < 10; i++)
        client_put(&directory, arena_printf(test_mem, "d%zu", i), arena_printf(test_mem, "FN:D%zu|TEL:9", i));
    desk_sync(&desk);
    for (size_t i = 1; i <= 10; i++)
        phone_store(&desk, PHONE_CAREFUL, i, NULL);
    desk_sync(&desk);
    assert_int_equal(desk_standing(&desk).used, 11);
    for (size_t i = 0; i <= 10; i++)
        phone_store(&desk, PHONE_CAREFUL, i, NULL);
    desk_sync(&desk);
    assert_true(desk_standing(&desk).is_held);
    assert_int_equal(desk_contacts(&desk).count, 11);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORY(a_hold_needs_ten_lost_and_more_than_half),
        STORY(a_hold_changes_neither_side_until_the_owner_chooses),
        STORY(a_hold_stands_while_any_entry_is_missing),
        STORY(a_card_that_is_wiped_after_a_tear_is_restored_whole),
        STORY(a_directorys_entries_count_but_never_hold_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
