/* The engine's rules of identity, merging and room, one story each. */
#include "tests/unit/sync/support/story.h"

#include <string.h>

#include "db/versions.h"
#include "sync/book/cards.h"
#include "sync/engine/preview.h"
#include "sync/engine/snapshots.h"

#define LONG_NUMBER "123456789012345678901"
#define KIM "FN:Kim|TEL:111|EMAIL:old@x|X-PET:cat"

/* A card that has been met, and holds Kim in its first slot. */
static void start_with_kim(struct card_shape shape)
{
    desk = desk_open(shape);
    desk_sync(&desk);
    client_put(&desk, "kim", KIM);
    desk_sync(&desk);
}

static void a_first_read_serves_every_field_and_writes_nothing(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_ANNEX_G });
    phone_store(
        &desk, PHONE_CAREFUL, 0,
        "name=Hall, J;r|number=+4412,3|extra=2/Work|extra=3/Boat|nickname=J|email=a@b|uri=sip:j@b|group=Kin");
    card_put(desk.card, "4F3A", 2, "| 0281 21");  /* no name, and no UID */
    card_put(desk.card, "4F3A", 3, "20410a42");   /* a space and a line feed */
    card_put(desk.card, "4F11", 3, "00 0281 43"); /* no number but an extra one */
    expect_text("plan", desk_sync(&desk), "");
    expect_text("served", client_list(&desk),
                "FN:Hall\\, "
                "J\\;r|TEL;TYPE=CELL:+4412\\,3|TEL;TYPE=WORK:2|item1.TEL:3|item1.X-ABLabel:Boat|NICKNAME:J|"
                "EMAIL:a@b|IMPP:sip:j@b|CATEGORIES:Kin; FN:12|TEL;TYPE=CELL:12; FN:A\\nB|TEL:34");
    expect_text("again", desk_sync(&desk), "");
    expect_text("PBID", desk_standing(&desk).pbid, "989900000000000010f700000000");
}

static void a_phones_edit_patches_only_what_it_touched(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_NO_COUNTERS });
    desk_sync(&desk);
    client_put(&desk, "m",
               "FN:Maximiliana Featherstonehaugh|tel;type=cell:+44 (0)77-00|TEL:2|adr:;;Mill Lane");
    expect_card(&desk, "name=Maximiliana Fe|number=+447700");
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Maximiliana Fe|number=+447799");
    expect_card(&desk, "name=Maximiliana Fe|number=+447799");
    expect_text("served", client_list(&desk),
                "FN:Maximiliana Featherstonehaugh|TEL;type=cell:+447799|TEL:2|adr:;;Mill Lane");
}

static void both_sides_merge_by_field_and_the_client_wins_a_conflict(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Kim|number=222|email=phone@x|nickname=K");
    client_put(&desk, "kim", "FN:Kim Li|TEL:111|EMAIL:client@x|X-PET:cat");
    expect_card(&desk, "name=Kim Li|number=222|nickname=K|email=client@x");
    expect_text("conflict", client_history(&desk, VERSION_CONFLICT),
                "FN:Kim Li|TEL;TYPE=CELL:222|EMAIL:phone@x|X-PET:cat|NICKNAME:K");
}

static void an_edit_beats_a_deletion_either_way(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    phone_store(&desk, PHONE_CAREFUL, 0, NULL);
    client_put(&desk, "kim", KIM "|BDAY:1950-04-02");
    expect_card(&desk, "name=Kim|number=111|email=old@x");
    client_delete(&desk, "kim");
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Kim|number=111|email=new@x");
    expect_card(&desk, "name=Kim|number=111|email=new@x");
    expect_text("back", vcard_brief(client_get(&desk, "kim").vcard),
                "FN:Kim|TEL:111|EMAIL:new@x|X-PET:cat|BDAY:1950-04-02");
}

static void identity_follows_content_before_uid_and_slot(void **state)
{
    (void)state;
    static const struct {
        const char *row;
        enum phone_manner manner;
        size_t slot;
        const char *entry;
        bool is_deleted_first, is_kim;
    } cases[] = {
        { "renamed", PHONE_CARELESS, 0, "name=Lee|number=111", false, true },
        { "a new number", PHONE_CAREFUL, 0, "name=Kim|number=222", false, true },
        { "moved", PHONE_CAREFUL, 5, "name=Kim|number=111", true, true },
        { "moved and edited, without a UID", PHONE_CARELESS, 5, "name=Kim|number=222", true, true },
        { "a newcomer under the same UID", PHONE_CARELESS, 0, "name=Lee|number=222", false, false },
        { "a newcomer under a new UID", PHONE_CAREFUL, 0, "name=Lee|number=111", true, false },
    };
    for (size_t i = 0; i < COUNT_OF(cases) * 2; i++) {
        size_t row = i / 2;
        bool has_new_psc = i % 2;
        start_with_kim((struct card_shape){ PBR_SJA2 });
        if (cases[row].is_deleted_first)
            phone_store(&desk, cases[row].manner, 0, NULL);
        phone_store(&desk, cases[row].manner, cases[row].slot, cases[row].entry);
        card_put(desk.card, "4F22", 1, has_new_psc ? "00000007" : "00000000");
        expect_text(cases[row].row, desk_sync(&desk), "");
        /* Under a new PSC the UID says nothing, and the slot and the number speak for Kim. */
        bool is_kim = cases[row].is_kim || (has_new_psc && strstr(cases[row].entry, "111"));
        expect_text(cases[row].row, strstr(client_list(&desk), "cat") ? "Kim" : "other",
                    is_kim ? "Kim" : "other");
        assert_int_equal(desk_contacts(&desk).count, 1);
        desk_close(&desk);
    }
    desk.db = NULL;
}

static void an_entry_gets_a_sound_uid_when_it_is_next_written(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    phone_store(&desk, PHONE_CARELESS, 1, "name=Lee|number=222");
    card_put(desk.card, "4F21", 2, "0001"); /* Kim's */
    expect_text("read", desk_sync(&desk), "");
    client_put(&desk, "kim", "FN:Kim|TEL:333|EMAIL:old@x");
    expect_card(&desk, "name=Kim|number=333|email=old@x; name=Lee|number=222");
    expect_record(desk.card, "4F21", 1, "0002");
}

/* TS 31.121 8.1.1 */
static void the_modified_flag_raises_cc_and_is_cleared(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    card_put(desk.card, "4F3A", 1, "414243 | 0381 21f3");
    card_put(desk.card, "4F09", 1, "0100");
    card_put(desk.card, "4F23", 1, "000f");
    expect_text("CC first", desk_sync(&desk), "4F23.1 4F09.1");
    expect_record(desk.card, "4F09", 1, "0000");
    expect_record(desk.card, "4F23", 1, "0010");
    assert_int_equal(desk_standing(&desk).cc, 16);
}

/* A 2G terminal writes EF_ADN alone, and the card sets the flag. */
static void terminal_2g_writes(size_t record, const char *content)
{
    card_put(desk.card, "4F3A", record, content);
    card_put(desk.card, "4F09", record, "0100");
}

#define KIM_IN_ADN "4b696d | 0381 11f1"
#define LEE_IN_ADN "4c6565 | 0381 22f2"

static void a_2g_terminals_newcomer_inherits_nothing_from_its_slot(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    terminal_2g_writes(1, LEE_IN_ADN);
    expect_card(&desk, "name=Lee|number=222");
    expect_text("served", client_list(&desk), "FN:Lee|TEL;TYPE=CELL:222");

    phone_store(&desk, PHONE_CAREFUL, 0, "name=Lee|number=222|nickname=L|email=lee@x");
    desk_sync(&desk);
    terminal_2g_writes(1, "");
    expect_card(&desk, "");
    terminal_2g_writes(1, KIM_IN_ADN);
    expect_card(&desk, "name=Kim|number=111");
}

static void linked_fields_follow_the_entries_that_a_2g_terminal_moves(void **state)
{
    (void)state;
    for (size_t step = 0, is_torn = true; is_torn; step++) {
        start_with_kim((struct card_shape){ PBR_SJA2 });
        client_put(&desk, "lee", "FN:Lee|TEL:222|NICKNAME:L|EMAIL:lee@x");
        desk_sync(&desk);
        terminal_2g_writes(1, "");
        terminal_2g_writes(2, KIM_IN_ADN);
        terminal_2g_writes(3, LEE_IN_ADN);
        is_torn = desk_tear(&desk, step, step % TEAR_KINDS);
        expect_card(&desk, "name=Kim|number=111|email=old@x; name=Lee|number=222|nickname=L|email=lee@x");
        expect_text("served", client_list(&desk), KIM "; FN:Lee|TEL:222|NICKNAME:L|EMAIL:lee@x");
        desk_close(&desk);
    }
    desk.db = NULL;
}

static void files_full_of_ff_hold_no_flags_and_no_uids(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2, .slots = 2 });
    card_put(desk.card, "4F3A", 1, KIM_IN_ADN);
    for (size_t record = 1; record <= 2; record++) {
        card_put(desk.card, "4F09", record, "ffff");
        card_put(desk.card, "4F21", record, "ffff");
    }
    expect_text("read", desk_sync(&desk), "");
    client_put(&desk, "lee", "FN:Lee|TEL:222");
    expect_text("no renumbering", desk_sync(&desk), "4F23.1 4F24.1 4F3A.2 4F21.2");
    expect_record(desk.card, "4F21", 2, "0001");
    expect_text("served", client_list(&desk), "FN:Kim|TEL;TYPE=CELL:111; FN:Lee|TEL:222");
}

static void an_entry_without_a_number_can_be_renamed(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    desk_sync(&desk);
    client_put(&desk, "kim", "FN:Kim|EMAIL:kim@x|X-PET:cat");
    desk_sync(&desk);
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Kim Li|email=kim@x");
    desk_sync(&desk);
    expect_text("renamed", client_list(&desk), "FN:Kim Li|EMAIL:kim@x|X-PET:cat");
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Lee|email=lee@x");
    desk_sync(&desk);
    expect_text("a newcomer", client_list(&desk), "FN:Lee|EMAIL:lee@x");
}

/* TS 31.121 8.1.4 and 8.1.5 */
static void global_and_local_phonebooks_are_kept_apart(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    card_add_local(desk.card, (struct card_shape){ PBR_ANNEX_G });
    desk_sync(&desk);
    desk.suffix = "-local";
    client_put(&desk, "lee", "FN:Lee|TEL:2");
    expect_card(&desk, "name=Lee|number=2");
    expect_text("global", card_entries(desk.card, ""), "name=Kim|number=111|email=old@x");
    expect_text("PBID", desk_standing(&desk).pbid, "9a66ffffff89070910f700000000");
    card_drop_file(desk.card, "7F10/5F3A/4F30");
    client_delete(&desk, "lee");
    desk_sync(&desk);
    expect_text("a local phonebook alone", card_entries(desk.card, "-local"), "");
}

static void overflow_and_left_off_fields_take_room_when_it_appears(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2, .slots = 2, .type2_records = 1, .type3_records = 1 });
    client_put(&desk, "lee", "FN:Lee|TEL:" LONG_NUMBER "|EMAIL:lee@x");
    client_put(&desk, "max", "FN:Max|TEL:3");
    assert_int_equal(desk_standing(&desk).pending, 2);
    expect_card(&desk, "name=Kim|number=111|email=old@x; name=Lee|number=" LONG_NUMBER);
    struct book book = desk_book(&desk);
    struct contact lee = client_get(&desk, "lee"), max = client_get(&desk, "max");
    struct contact_standing standing;
    struct error err;
    expect_ok(standing_of_contact(test_mem, desk.db, &book, &lee, &standing, &err), &err);
    expect_text("Lee", entry_text(&standing.shortfalls), "email=lee@x(no_room)");
    expect_ok(standing_of_contact(test_mem, desk.db, &book, &max, &standing, &err), &err);
    expect_text("Max", standing_name(standing.standing), "overflow");
    assert_int_equal(desk_standing(&desk).overflow, 1);

    phone_store(&desk, PHONE_CAREFUL, 0, NULL);
    client_put(&desk, "lee",
               "FN:Lee|TEL:9" LONG_NUMBER "|EMAIL:lee@x"); /* it needs the record that it frees */
    expect_card(&desk, "name=Max|number=3; name=Lee|number=9" LONG_NUMBER "|email=lee@x");
    assert_int_equal(desk_standing(&desk).overflow, 0);
    assert_int_equal(desk_standing(&desk).cc, 5);
}

static void the_same_contact_on_both_sides_is_not_doubled(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    desk_sync(&desk);
    client_put(&desk, "m", "FN:Maximiliana Brown|TEL:1 2|EMAIL:m@x");
    phone_store(&desk, PHONE_CAREFUL, 3, "name=Maximiliana Br|number=12|nickname=Max");
    expect_card(&desk, "name=Maximiliana Br|number=12|nickname=Max|email=m@x");
    expect_text("one", client_list(&desk), "FN:Maximiliana Brown|TEL:1 2|EMAIL:m@x|NICKNAME:Max");
}

static void a_phones_choice_of_main_number_stays(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    desk_sync(&desk);
    client_put(&desk, "a", "FN:A|TEL;TYPE=CELL:1|TEL;TYPE=WORK:2");
    desk_sync(&desk);
    phone_store(&desk, PHONE_CAREFUL, 0, "name=A|number=2|extra=1");
    expect_text("plan", desk_sync(&desk), "");
    expect_text("served", client_list(&desk), "FN:A|TEL;TYPE=CELL:1|TEL;TYPE=WORK,PREF:2");
}

static void group_cards_reach_ef_grp_and_follow_it(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    client_put(&desk, "g",
               "FN:Rowing club|X-ADDRESSBOOKSERVER-KIND:group|X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:kim");
    client_put(&desk, "lee", "FN:Lee");
    expect_card(&desk, "name=Kim|number=111|email=old@x|group=Rowing clu; name=Lee");
    phone_store(&desk, PHONE_CAREFUL, 1, "name=Lee|group=Rowing clu|group=Kin");
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Kim|number=111|email=old@x");
    expect_text("plan", desk_sync(&desk), "");
    expect_text("served", client_list(&desk),
                KIM
                "; FN:Rowing club|X-ADDRESSBOOKSERVER-KIND:group|X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:lee; "
                "FN:Lee|CATEGORIES:Kin");
    client_delete(&desk, "g");
    assert_int_equal(desk_standing(&desk).pending, 1);
    expect_card(&desk, "name=Kim|number=111|email=old@x; name=Lee|group=Kin");
}

static void what_cannot_be_read_is_not_deleted(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    uint8_t *records = card_file(desk.card, "4F3A")->data;
    card_file(desk.card, "4F3A")->data = NULL; /* invalidated */
    desk_sync(&desk);
    assert_true(desk_standing(&desk).is_withheld);
    card_file(desk.card, "4F3A")->data = records;
    card_put(desk.card, "4F50", 1, "9999 ffffffffffffffffffffffffffffffffffffffffffff 0101");
    desk_sync(&desk);
    card_drop_file(desk.card, "4F50");
    desk_sync(&desk);
    card_put(desk.card, "4F3A", 1, "9999");
    expect_text("plan", desk_sync(&desk), "");
    expect_text("served", client_list(&desk), KIM);
}

static void hidden_entries_need_the_key(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2, .slots = 3 });
    card_store(desk.card, "-hidden", 0, "name=Secret|number=5");
    desk_sync(&desk);
    client_put(&desk, "a", "FN:A");
    expect_card(&desk, "name=A");
    struct snapshot first;
    int64_t time;
    struct error err;
    expect_ok(snapshots_first(test_mem, desk.db, desk.iccid, &first, &time, &err), &err);
    expect_record(&first, "4F3A", 1, "");

    desk.options.has_hidden_key = true;
    desk.suffix = "-hidden";
    desk_sync(&desk);
    client_put(&desk, "b", "FN:B");
    expect_card(&desk, "name=Secret|number=5; name=B");
    expect_record(desk.card, "4F09", 3, "0001");
    expect_ok(snapshots_first(test_mem, desk.db, desk.iccid, &first, &time, &err), &err);
    expect_text("the first snapshot", card_entries(&first, "-hidden"), "name=Secret|number=5");
    expect_text("before any write", card_entries(&first, ""), "");
}

static void a_book_that_needs_pin2_waits_alone(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    card_add_file(desk.card, TEST_USIM "/6F3B", 28, 2);
    card_add_file(desk.card, TEST_USIM "/6FED", 28, 2);
    desk_sync(&desk);
    client_put(&desk, "a", "FN:A");
    desk.suffix = "-fdn";
    client_put(&desk, "c", "FN:Carer|TEL:5|IMPP:sip:c@x");
    expect_text("only the phonebook", desk_sync(&desk), "4F23.1 4F24.1 4F3A.1 4F21.1");
    assert_int_equal(desk_standing(&desk).pending, 1);
    desk.options.has_pin2 = true;
    expect_card(&desk, "name=Carer|number=5; uri=sip:c@x|name=Carer");
}

static void a_phones_edits_stand_in_a_book_that_waits_for_pin2(void **state)
{
    (void)state;
    desk = desk_open((struct card_shape){ PBR_SJA2 });
    card_add_file(desk.card, TEST_USIM "/6F3B", 28, 2);
    desk.suffix = "-fdn";
    desk.options.has_pin2 = true;
    desk_sync(&desk);
    client_put(&desk, "c", "FN:Carer|TEL:5|EMAIL:c@x");
    desk_sync(&desk);
    desk.options.has_pin2 = false;
    phone_store(&desk, PHONE_CAREFUL, 0, "name=Carer|number=6");
    expect_card(&desk, "name=Carer|number=6");
    phone_store(&desk, PHONE_CAREFUL, 0, NULL);
    expect_card(&desk, "");
    expect_text("served", client_list(&desk), "");
}

static void counters_suffice_only_where_trusted_and_unchanged(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    struct card_record card;
    struct error err;
    bool suffice;
    expect_ok(engine_counters_suffice(desk.db, desk.card, &suffice, &err), &err);
    assert_false(suffice);
    expect_ok(cards_find(test_mem, desk.db, &principal_operator, desk.iccid, &card, &err) &&
                  cards_change(test_mem, desk.db, &principal_operator, &card,
                               &(struct card_change){ .trusts_counters = &(bool){ true } }, &err) &&
                  engine_counters_suffice(desk.db, desk.card, &suffice, &err),
              &err);
    assert_true(suffice);
    phone_store(&desk, PHONE_CAREFUL, 1, "name=Lee");
    expect_ok(engine_counters_suffice(desk.db, desk.card, &suffice, &err), &err);
    assert_false(suffice);
}

static void a_preview_foretells_and_changes_nothing(void **state)
{
    (void)state;
    start_with_kim((struct card_shape){ PBR_SJA2 });
    client_put(&desk, "m", "FN:Maximiliana Brown");
    struct engine_job job;
    struct error err;
    expect_ok(preview_sync(test_mem, desk.db, desk.iccid, NULL, &desk.options, &job, &err), &err);
    assert_int_equal(job.changes.count, 1);
    expect_text("foretold", entry_text(&job.changes.items[0].entry), "name=Maximiliana Br");
    assert_int_equal(desk_standing(&desk).pending, 1);
    expect_text("the real one", desk_sync(&desk), plan_text(&job.plan));
    assert_false(engine_confirm(desk.db, desk.iccid, job.id, 0, &err));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORY(a_first_read_serves_every_field_and_writes_nothing),
        STORY(a_phones_edit_patches_only_what_it_touched),
        STORY(both_sides_merge_by_field_and_the_client_wins_a_conflict),
        STORY(an_edit_beats_a_deletion_either_way),
        STORY(identity_follows_content_before_uid_and_slot),
        STORY(an_entry_gets_a_sound_uid_when_it_is_next_written),
        STORY(the_modified_flag_raises_cc_and_is_cleared),
        STORY(a_2g_terminals_newcomer_inherits_nothing_from_its_slot),
        STORY(linked_fields_follow_the_entries_that_a_2g_terminal_moves),
        STORY(files_full_of_ff_hold_no_flags_and_no_uids),
        STORY(an_entry_without_a_number_can_be_renamed),
        STORY(global_and_local_phonebooks_are_kept_apart),
        STORY(overflow_and_left_off_fields_take_room_when_it_appears),
        STORY(the_same_contact_on_both_sides_is_not_doubled),
        STORY(a_phones_choice_of_main_number_stays),
        STORY(group_cards_reach_ef_grp_and_follow_it),
        STORY(what_cannot_be_read_is_not_deleted),
        STORY(hidden_entries_need_the_key),
        STORY(a_book_that_needs_pin2_waits_alone),
        STORY(a_phones_edits_stand_in_a_book_that_waits_for_pin2),
        STORY(counters_suffice_only_where_trusted_and_unchanged),
        STORY(a_preview_foretells_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
