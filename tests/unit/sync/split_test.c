/* Contacts that take several slots: split numbers, and the URIs and notes of the smaller books. */
#include "tests/unit/sync/support/story.h"

#include "db/versions.h"

#define LONG_NUMBER "123456789012345678901"

static void split_numbers_are_entries_of_one_contact(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ 0 });
    desk_sync(&desk);
    struct book book = desk_book(&desk);
    struct error err;
    struct book_change change = { .splits_numbers = &(bool){ true }, .family_name_first = &(bool){ true } };
    expect_ok(books_change(test_mem, desk.db, &principal_operator, &book, &change, &err), &err);
    client_put(&desk, "a",
               "FN:Ann Cholmondeley|N:Cholmondeley;Ann;;;|TEL;TYPE=CELL:1|TEL;TYPE=WORK:2|TEL;TYPE=WORK:3");
    expect_card(&desk,
                "name=Cholmondeley A|number=1; name=Cholmondeley/W|number=2; name=Cholmondele/W2|number=3");
    phone_store(&desk, PHONE_CAREFUL, 1, NULL);
    phone_store(&desk, PHONE_CAREFUL, 2, "name=Cholmondele/W2|number=4");
    expect_card(&desk, "name=Cholmondeley A|number=1; name=Cholmondeley/W|number=4");
    expect_text("served", client_list(&desk), "FN:Ann Cholmondeley|TEL;TYPE=CELL:1|TEL;TYPE=WORK:4");
    client_delete(&desk, "a");
    expect_card(&desk, "");
}

static void start_splitting(void)
{
    desk = desk_open((struct card_shape){ 0 });
    desk_sync(&desk);
    desk_split_numbers(&desk);
}

static void parts_that_are_cut_alike_stay_distinguishable(void **state)
{
    (void)state;
    start_splitting();
    client_put(&desk, "a", "FN:Maximiliana Brown|TEL:1|TEL;TYPE=WORK:2");
    client_put(&desk, "b", "FN:Maximiliana Black|TEL:3|TEL;TYPE=WORK:4");
    expect_card(&desk, "name=Maximiliana Br|number=1; name=Maximiliana/W|number=2; "
                       "name=Maximiliana Bl|number=3; name=Maximilian#2/W|number=4");
}

static void renaming_a_contact_renames_its_parts(void **state)
{
    (void)state;
    start_splitting();
    client_put(&desk, "a", "FN:Ann|TEL:1|TEL;TYPE=WORK:2|TEL;TYPE=HOME:3");
    desk_sync(&desk);
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Anna|number=1");
    phone_store(&desk, PHONE_CAREFUL, 1, "name=Anna/W|number=2");
    expect_card(&desk, "name=Anna|number=1; name=Anna/W|number=2; name=Anna/H|number=3");
    expect_text("conflicts", client_history(&desk, VERSION_CONFLICT), "");
}

static void parts_that_change_roles_survive_a_tear(void **state)
{
    (void)state;
    static const char after[] = "FN:Anna|TEL;TYPE=HOME:1|TEL;TYPE=CELL:2|TEL;TYPE=FAX:9" LONG_NUMBER "|TEL:5";
    for (size_t run = 0, is_torn = true; is_torn; run++) {
        start_splitting();
        client_put(&desk, "a", "FN:Ann|TEL:1|TEL;TYPE=WORK:2|TEL;TYPE=HOME:" LONG_NUMBER);
        client_put(&desk, "b", "FN:Bo|TEL:6|TEL:7");
        desk_sync(&desk);
        client_put(&desk, "a", after);
        client_put(&desk, "b", "FN:Bo|TEL:7");
        is_torn = desk_tear(&desk, run / TEAR_KINDS, run % TEAR_KINDS);
        expect_card(&desk, "name=Anna/H|number=1; name=Anna|number=2; name=Anna/F|number=9" LONG_NUMBER
                           "; name=Anna/2|number=5; name=Bo|number=7");
        expect_text("served", client_list(&desk), arena_printf(test_mem, "%s; FN:Bo|TEL:7", after));
        expect_text("conflicts", client_history(&desk, VERSION_CONFLICT), "");
        desk_close(&desk);
    }
    desk.db = NULL;
}

static void a_number_without_a_slot_is_reported_beside_a_note_that_has_one(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    card_add_file(desk.card, "3F00/7F10/6FE0", 28, 1);
    card_add_file(desk.card, "3F00/7F10/6FE1", 40, 1);
    desk_sync(&desk);
    desk.suffix = "-ice";
    client_put(&desk, "a", "FN:Ann|TEL:1");
    client_put(&desk, "d", "FN:Doctor|TEL:2|NOTE:Insulin");
    expect_card(&desk, "name=Ann|number=1; name=Doctor|note=Insulin");
    struct book book = desk_book(&desk);
    struct contact doctor = client_get(&desk, "d");
    struct contact_standing standing;
    struct error err;
    expect_ok(standing_of_contact(test_mem, desk.db, &book, &doctor, &standing, &err), &err);
    expect_text("left off", entry_text(&standing.shortfalls), "number=2(no_room)");
    client_delete(&desk, "a");
    expect_card(&desk, "name=Doctor|number=2; name=Doctor|note=Insulin");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORY(split_numbers_are_entries_of_one_contact),
        STORY(parts_that_are_cut_alike_stay_distinguishable),
        STORY(renaming_a_contact_renames_its_parts),
        STORY(parts_that_change_roles_survive_a_tear),
        STORY(a_number_without_a_slot_is_reported_beside_a_note_that_has_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
