/* A directory's contacts on a card, beside the holder's own. */
#include "tests/unit/sync/support/story.h"

#include "db/rollout.h"
#include "db/versions.h"

#define LONG_NUMBER "123456789012345678901"

/* Gives the directory, whose one contact is in the card's first slot. */
static struct desk start_with_directory(struct card_shape shape)
{
    desk = desk_open(shape);
    desk_sync(&desk);
    struct desk directory = desk_attach_directory(&desk);
    client_put(&directory, "help", "FN:Help|TEL:100");
    desk_sync(&desk);
    return directory;
}

static void expect_rollout(const struct desk *directory, const char *state)
{
    struct followers followers;
    struct error err;
    expect_ok(db_rollout_list(test_mem, desk.db, desk_book(directory).id, NULL, 0, 0, &followers, &err),
              &err);
    assert_int_equal(followers.count, 1);
    expect_text("roll-out", followers.items[0].state, state);
}

static void what_a_phone_wrote_over_an_entry_is_kept_in_the_cards_history(void **state)
{
    (void)state;
    struct desk directory = start_with_directory((struct card_shape){ PBR_SJA2 });
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Help|number=200");
    expect_card(&desk, "name=Help|number=100");
    expect_text("served", client_list(&desk), "FN:Help|TEL:100");
    expect_text("kept", client_history(&desk, VERSION_DELETE), "FN:Help|TEL;TYPE=CELL:200");
    expect_text("the directory's history", client_history(&directory, NULL), "FN:Help|TEL:100");
}

static void the_holders_like_entries_are_never_touched(void **state)
{
    (void)state;
    struct desk directory = start_with_directory((struct card_shape){ 0 });
    phone_store(&desk, PHONE_CARELESS, 0, NULL);
    phone_store(&desk, PHONE_CARELESS, 1, "name=Help|number=200");
    phone_store(&desk, PHONE_CARELESS, 2, "name=Gate|number=3");
    client_put(&directory, "gate", "FN:Gate|TEL:3");
    expect_card(&desk, "name=Help|number=100; name=Help|number=200; name=Gate|number=3; name=Gate|number=3");
    desk_detach_directory(&desk, &directory);
    expect_card(&desk, "name=Help|number=200; name=Gate|number=3");
}

static void directories_go_ahead_of_overflow_and_leave_one_by_one(void **state)
{
    (void)state;
    struct desk first = start_with_directory((struct card_shape){ PBR_SJA2, .slots = 2 });
    client_put(&desk, "a", "FN:A");
    client_put(&desk, "b", "FN:B");
    desk_sync(&desk);
    struct desk second = desk_attach_directory(&desk);
    client_put(&second, "gate", "FN:Gate");
    expect_card(&desk, "name=Help|number=100; name=A");
    expect_rollout(&first, ROLLOUT_UP_TO_DATE);
    expect_rollout(&second, ROLLOUT_SHORT_OF_ROOM);
    desk_detach_directory(&desk, &first);
    expect_card(&desk, "name=Gate; name=A");
    expect_rollout(&second, ROLLOUT_UP_TO_DATE);
}

static void a_change_made_while_pin2_is_wanting_is_undone_once_it_is_given(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    card_add_file(desk.card, TEST_USIM "/6F3B", 28, 2);
    desk_sync(&desk);
    desk.suffix = "-fdn";
    struct desk directory = desk_attach_directory(&desk);
    client_put(&directory, "help", "FN:Help|TEL:100");
    desk.options.has_pin2 = true;
    desk_sync(&desk);
    static const char *const changes[] = { "name=Help|number=900", NULL };
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        phone_store(&desk, PHONE_CAREFUL, 0, changes[i]);
        desk.options.has_pin2 = false;
        expect_text("without PIN2", desk_sync(&desk), "");
        assert_int_equal(desk_standing(&desk).pending, 1);
        expect_rollout(&directory, ROLLOUT_PENDING);
        desk.options.has_pin2 = true;
        expect_card(&desk, "name=Help|number=100");
        desk.options.has_pin2 = false;
        desk_sync(&desk);
        expect_rollout(&directory, ROLLOUT_UP_TO_DATE);
    }
}

/* Half-written entries of a directory must never be taken for the holder's, or they would stay. */
static void a_torn_roll_out_is_finished_or_taken_back(void **state)
{
    (void)state;
    for (size_t run = 0, is_torn = true; is_torn; run++) {
        struct desk directory = start_with_directory((struct card_shape){ PBR_SJA2 });
        phone_store(&desk, PHONE_CAREFUL, 3, "name=Own|number=5");
        client_put(&directory, "help", "FN:Desk|TEL:101|EMAIL:d@x");
        client_put(&directory, "gate", "FN:Gate|TEL:" LONG_NUMBER "|TEL;TYPE=WORK:2|CATEGORIES:Site");
        is_torn = desk_tear(&desk, run / 2, run % TEAR_KINDS);
        if (run % 2) {
            expect_card(&desk, "name=Desk|number=101|email=d@x; name=Gate|number=" LONG_NUMBER
                               "|extra=2/Work|group=Site; name=Own|number=5");
            expect_rollout(&directory, ROLLOUT_UP_TO_DATE);
        }
        desk_detach_directory(&desk, &directory);
        expect_card(&desk, "name=Own|number=5");
        expect_text("the holder's history", client_history(&desk, NULL), "FN:Own|TEL;TYPE=CELL:5");
        desk_close(&desk);
    }
    desk.db = NULL;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORY(what_a_phone_wrote_over_an_entry_is_kept_in_the_cards_history),
        STORY(the_holders_like_entries_are_never_touched),
        STORY(directories_go_ahead_of_overflow_and_leave_one_by_one),
        STORY(a_change_made_while_pin2_is_wanting_is_undone_once_it_is_given),
        STORY(a_torn_roll_out_is_finished_or_taken_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
