/* Phonebooks that break the standard in ways seen in the field, and the books that are plain lists. */
#include "tests/unit/support/phonebooks.h"

#define ANN "416e6e | 0281 21"
#define ADDRESS_OF(sfi_and_record) "610062 ffffffffffffffffffffffffffffffffffffffffff" sfi_and_record
#define BCD_20 "21436587092143658709"

static struct snapshot *with_ann(const char *pbr)
{
    struct snapshot *card = card_make((struct card_shape){ pbr });
    card_put(card, pbr ? "4F3A" : "6F3A", 1, ANN);
    return card;
}

static void expect_book(struct snapshot *card, const char *entries, const char *warnings)
{
    struct strings found = phonebook_warnings(card_edit(card, "")->book);
    expect_text("entries", card_entries(card, ""), entries);
    expect_text("warnings", strings_join(test_mem, &found, "; "), warnings);
}

static void a_bad_record_costs_that_record_and_is_left_alone(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_put(card, "4F54", 1, "8109 08b3");
    card_put(card, "4F3A", 2, "ff0791942143658709");
    card_put(card, "4F3A", 3, "42 | 0f91 8150");
    card_put(card, "4F3A", 4, "00000000000000000000000000000000000000000000000000000000");
    expect_book(card, "name=Ann|number=12|nickname=!; name=B|number=!",
                "EF_SNE 4F54 record 1: the text is in no known coding; "
                "EF_ADN 4F3A record 2: it is not blank, yet has neither name nor number; "
                "EF_ADN 4F3A record 3: the length of the number is above 11");
    assert_int_equal(editor_free_slot(card_edit(card, ""), FORMAT_NUMBER)->record, 4);
    expect_text("no place", card_store(card, "", 0, "name=Ann|number=12|nickname=A").shortfalls,
                "nickname=A(no_place)");
    card_store(card, "", 2, "name=C");
    expect_record(card, "4F54", 1, "8109 08b3");
    expect_record(card, "4F3A", 3, "43 | 0f91 8150");
}

static void a_missing_file_keeps_its_place_in_iap(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_drop_file(card, "4F11");
    card_drop_file(card, "4F4A");
    card_put(card, "4F32", 1, "07 ff 5a"); /* the third byte is no pointer of ours */
    card_put(card, "4F3A", 2, "42 | 0b81" BCD_20 "ff01");
    card_store(card, "", 0, "name=Ann|number=12|email=a@b");
    expect_record(card, "4F32", 1, "07 01 5a");
    expect_book(card, "name=Ann|number=12|email=a@b; name=B|number=12345678901234567890!",
                "EF_ANR 4F11 is listed in EF_PBR but missing; EF_EXT1 4F4A is listed in EF_PBR but missing; "
                "EF_ADN 4F3A record 2: the number continues in an extension record that is missing, free or "
                "malformed");
}

static void files_of_the_wrong_size_are_ignored_or_borne(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_ANNEX_G);
    card_file(card, "4F11")->record_len = 14;
    card_file(card, "4F4A")->record_len = 12;
    card_file(card, "4F50")->record_count = 1;
    card_drop_file(card, "4F13");
    card_add_file(card, PATH_GLOBAL_PHONEBOOK "/4F13", 17, 8);
    expect_text("beyond a short file",
                card_store(card, "", 1, "name=B|number=1|extra=2|email=a@b").shortfalls,
                "email=a@b(no_place)");
    expect_record(card, "4F13", 2, "00 0281 f2");
    expect_book(card, "name=Ann|number=12; name=B|number=1|extra=2",
                "EF_ANR 4F11 has records of the wrong size; EF_EXT1 4F4A has records of the wrong size");
}

static void a_set_without_adn_is_skipped_and_the_others_keep_their_numbers(void **state)
{
    (void)state;
    struct snapshot *card = with_ann("a805c5034f7702 ff " PBR_NO_EXT1);
    expect_book(card, "name=Ann|number=12", "EF_PBR record 1 lists no EF_ADN");
    assert_int_equal(card_edit(card, "")->book->slots.items[0].id, 0x0301);
}

static void without_iap_type_2_files_are_read_by_back_link_and_not_written(void **state)
{
    (void)state;
    struct snapshot *card = with_ann("a805c0034f3a01a905ca034f5002");
    card_put(card, "4F50", 3, ADDRESS_OF("0101"));
    expect_text("edit", card_store(card, "", 0, "name=Ann|number=12|email=c@d").steps, "");
    expect_book(card, "name=Ann|number=12|email=a@b", "");
    expect_text("the next entry must not inherit it", card_store(card, "", 0, NULL).steps, "4F50.3 4F3A.1");
}

static void a_blank_iap_is_filled_in_before_a_pointer_is_added(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_put(card, "4F50", 1, ADDRESS_OF("1d01")); /* with an SFI that no set has */
    expect_book(card, "name=Ann|number=12|email=a@b", "");
    card_store(card, "", 1, "name=B|email=c@d");
    expect_book(card, "name=Ann|number=12|email=a@b; name=B|email=c@d", "");
}

static void a_slot_past_the_end_of_iap_is_read_by_back_link(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_file(card, "4F32")->record_count = 1;
    card_put(card, "4F3A", 2, "42");
    card_put(card, "4F50", 1, ADDRESS_OF("0102"));
    card_store(card, "", 0, "name=Ann|number=12|email=c@d");
    expect_text("both", card_entries(card, ""), "name=Ann|number=12|email=c@d; name=B|email=a@b");
    card_store(card, "", 0, NULL);
    expect_text("after the last pointer", card_entries(card, ""), "name=B|email=a@b");
}

static void a_record_that_links_back_elsewhere_is_not_this_entrys(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_put(card, "4F3A", 2, "42");
    card_put(card, "4F32", 1, "ff01");
    card_put(card, "4F32", 2, "ff01");
    card_put(card, "4F50", 1, ADDRESS_OF("0102"));
    card_store(card, "", 0, NULL);
    expect_book(card, "name=B|email=a@b", "");
}

static void sets_that_share_a_file_do_not_share_its_records(void **state)
{
    (void)state;
    struct snapshot *card = card_make((struct card_shape){ PBR_SHARED });
    card_store(card, "", 0, "name=A|nickname=x");
    card_store(card, "", 8, "name=B|nickname=y");
    expect_record(card, "4F16", 1, "78ffffffffffffffffff 0201");
    expect_record(card, "4F16", 2, "79ffffffffffffffffff 1101");
    expect_record(card, "4F31", 1, "0002");
}

static void clearing_the_last_pointer_brings_no_deleted_value_back(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_store(card, "", 1, "name=B|email=b@x");
    card_put(card, "4F50", 2, ADDRESS_OF("0101")); /* once Ann's */
    card_store(card, "", 1, NULL);
    expect_book(card, "name=Ann|number=12", "");
}

static void a_reused_slot_starts_clean(void **state)
{
    (void)state;
    struct snapshot *card = card_make((struct card_shape){ PBR_SJA2 });
    card_store(card, "", 0, "name=Old|nickname=x|email=a@b|group=G");
    card_put(card, "4F3A", 1, ""); /* as Android deletes */
    card_put(card, "4F09", 1, "0001");
    card_store(card, "", 0, "name=New");
    expect_book(card, "name=New", "");
}

static void an_ascii_at_sign_is_understood(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_ANNEX_G);
    card_put(card, "4F50", 1, "614062");
    card_put(card, "4F54", 1, "80137369703a616e6e406578616d706c652e6f7267");
    expect_book(card, "name=Ann|number=12|email=a@b|uri=sip:ann@example.org", "");
}

static void on_a_2g_sim_a_dialled_call_keeps_its_extension(void **state)
{
    (void)state;
    struct snapshot *card = card_make((struct card_shape){ .type3_records = 1 });
    card_add_file(card, PATH_TELECOM "/6F44", 28, 1);
    card_put(card, "6F3A", 1, "41 | 0b81" BCD_20 "ff01");
    card_put(card, "6F44", 1, "| 0b81" BCD_20 "ff01");
    card_put(card, "6F4A", 1, "0201 21");
    card_store(card, "", 0, NULL);
    card_store(card, "", 0, "name=B|number=123456789012345678909");
    expect_record(card, "6F4A", 1, "0201 21");
}

static void the_2g_alias_counts_only_without_a_phonebook(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_add_file(card, PATH_TELECOM "/6F3A", 28, 2);
    card_put(card, "6F3A", 1, "42");
    expect_text("with", card_entries(card, ""), "name=Ann|number=12");
    card_drop_file(card, "4F30");
    expect_text("without", card_entries(card, ""), "name=B");
}

static void lists_are_read_and_written_in_their_own_formats(void **state)
{
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_add_file(card, TEST_USIM "/6F4D", 29, 1);
    card_add_file(card, TEST_USIM "/6FED", 16, 1);
    card_add_file(card, TEST_USIM "/6FB7", 8, 2);
    card_add_file(card, PATH_TELECOM "/6FE1", 20, 3);
    card_put(card, "6F4D", 1, "41 | 0281 21ffffffffffffffffff ffff 07");
    card_put(card, "6FB7", 1, "11f2ff 534f53ff 1f");
    card_put(card, "6FE1", 1, "8000 8106 00e8329bfd06");
    expect_text("EF_ECC", card_entries(card, "-ecc"), "name=SOS|number=112");
    expect_text("EF_ICE_FF, packed", card_entries(card, "-ice"), "note=hello");

    card_store(card, "-bdn", 0, "name=A|number=34");
    card_store(card, "-fdn", 0, "name=Desk|uri=sip:a@b");
    card_store(card, "-ice", 1, "name=Me|note=Ж+");
    expect_record(card, "6F4D", 1, "41 | 0281 43ffffffffffffffffff ffff 07");
    expect_record(card, "6FED", 1, "8007 7369703a614062 4465736b");
    expect_record(card, "6FE1", 2, "8003 044d65 8105 080416002b");
    expect_text("a note is not cut",
                card_store(card, "-ice", 2, "name=Me|note=Allergic to penicillin").shortfalls,
                "note=Allergic to penicillin(too_long)");
    expect_text("nothing of it can be written", card_store(card, "-ice", 2, "name=🚑").steps, "");
}

static void a_note_of_any_length_is_stored_or_too_long(void **state)
{
    enum {
        RECORD_LEN = 128,
        LONGEST_NOTE = 120, /* after the five bytes of the label, and its own tag, length and coding */
    };
    (void)state;
    struct snapshot *card = with_ann(PBR_SJA2);
    card_add_file(card, PATH_TELECOM "/6FE1", RECORD_LEN, 1);
    for (int len = 1; len <= 4 * RECORD_LEN; len++) {
        const char *note = arena_printf(test_mem, "note=%0*d", len, 0);
        expect_text(note, card_store(card, "-ice", 0, arena_printf(test_mem, "name=Me|%s", note)).shortfalls,
                    len <= LONGEST_NOTE ? "" : arena_printf(test_mem, "%s(too_long)", note));
    }
}

static void service_tables_decide_which_lists_count(void **state)
{
    (void)state;
    struct snapshot *usim = with_ann(PBR_SJA2), *sim = with_ann(NULL);
    card_add_file(usim, TEST_USIM "/6F3B", 28, 1);
    card_add_file(usim, TEST_USIM "/6F49", 28, 1);
    card_add_file(usim, TEST_USIM "/6F38", 1, 0)->data[0] = 0x08; /* service 4 alone */
    card_add_file(sim, PATH_TELECOM "/6F3B", 28, 1);
    card_add_file(sim, PATH_GSM "/6F38", 1, 0)->data[0] = 0x1F; /* service 3 allocated, not activated */
    struct layouts of_usim = layouts_find(test_mem, usim), of_sim = layouts_find(test_mem, sim);
    assert_true(layouts_get(&of_usim, "-sdn") && !layouts_get(&of_usim, "-fdn") &&
                !layouts_get(&of_sim, "-fdn"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_record_costs_that_record_and_is_left_alone),
        cmocka_unit_test(a_missing_file_keeps_its_place_in_iap),
        cmocka_unit_test(files_of_the_wrong_size_are_ignored_or_borne),
        cmocka_unit_test(a_set_without_adn_is_skipped_and_the_others_keep_their_numbers),
        cmocka_unit_test(without_iap_type_2_files_are_read_by_back_link_and_not_written),
        cmocka_unit_test(a_blank_iap_is_filled_in_before_a_pointer_is_added),
        cmocka_unit_test(a_slot_past_the_end_of_iap_is_read_by_back_link),
        cmocka_unit_test(a_record_that_links_back_elsewhere_is_not_this_entrys),
        cmocka_unit_test(sets_that_share_a_file_do_not_share_its_records),
        cmocka_unit_test(clearing_the_last_pointer_brings_no_deleted_value_back),
        cmocka_unit_test(a_reused_slot_starts_clean),
        cmocka_unit_test(an_ascii_at_sign_is_understood),
        cmocka_unit_test(on_a_2g_sim_a_dialled_call_keeps_its_extension),
        cmocka_unit_test(the_2g_alias_counts_only_without_a_phonebook),
        cmocka_unit_test(lists_are_read_and_written_in_their_own_formats),
        cmocka_unit_test(a_note_of_any_length_is_stored_or_too_long),
        cmocka_unit_test(service_tables_decide_which_lists_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
