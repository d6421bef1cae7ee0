/* Writing entries: the bytes, the order of TS 31.102 5.3.1, the counters of 4.4.2.12, and the cases of
 * TS 31.121 8.1 as far as they are known. */
#include "tests/unit/support/phonebooks.h"

#define DIGITS_20 "12345678901234567890"
#define BCD_20 "21436587092143658709"
#define RICH "name=Ann|number=+4412|nickname=Annie|extra=345/Work|email=a@b.c|group=Kin"

static struct snapshot *sja2(void)
{
    return card_make((struct card_shape){ PBR_SJA2 });
}

static void an_entry_is_written_counters_first_and_pointers_before_data(void **state)
{
    (void)state;
    struct snapshot *card = sja2();
    expect_text("order", card_store(card, "", 1, RICH).steps,
                "4F23.1 4F24.1 4F4B.1 4F53.1 4F3A.2 4F21.2 4F32.2 4F54.2 4F11.1 4F50.1 4F52.2");
    expect_record(card, "4F3A", 2, "416e6e | 0391 4421");
    expect_record(card, "4F32", 2, "0101");
    expect_record(card, "4F54", 2, "416e6e6965");
    expect_record(card, "4F11", 1, "01 0381 43f5ffffffffffffffff ffff 0102");
    expect_record(card, "4F50", 1, "6100622e63 ffffffffffffffffffffffffffffffffffffff 0102");
    expect_record(card, "4F4B", 1, "576f726b");
    expect_record(card, "4F53", 1, "4b696e");
    expect_record(card, "4F52", 2, "0100");
    expect_record(card, "4F21", 2, "0001");
    expect_text("read back", card_entries(card, ""), RICH);
    expect_text("the same again", card_store(card, "", 1, RICH).steps, "");
}

static void an_entry_is_deleted_data_first_and_keeps_its_uid(void **state)
{
    (void)state;
    struct snapshot *card = sja2();
    card_put(card, "4F24", 1, "0006");
    card_store(card, "", 0, RICH);
    card_put(card, "4F24", 1, "0009");
    expect_text("order", card_store(card, "", 0, NULL).steps,
                "4F23.1 4F54.1 4F11.1 4F50.1 4F32.1 4F52.1 4F3A.1 4F4B.1 4F53.1");
    expect_record(card, "4F21", 1, "0007");
    assert_null(card_audit(card));
    card_store(card, "", 0, "name=Bob");
    expect_record(card, "4F21", 1, "000a");
    expect_record(card, "4F23", 1, "0003");
}

static void long_numbers_go_through_ext1(void **state)
{
    (void)state;
    struct snapshot *card = sja2();
    card_store(card, "", 0, "name=L|number=" DIGITS_20);
    expect_record(card, "4F3A", 1, "4c | 0b81" BCD_20 "ffff");
    expect_text("the chain goes first, from its end",
                card_store(card, "", 0, "name=L|number=" DIGITS_20 DIGITS_20 "123").steps,
                "4F23.1 4F4A.2 4F4A.1 4F3A.1");
    expect_record(card, "4F3A", 1, "4c | 0b81" BCD_20 "ff01");
    expect_record(card, "4F4A", 1, "020a" BCD_20 "02");
    expect_record(card, "4F4A", 2, "0202 21f3");
    expect_text("a chain is never edited in place",
                card_store(card, "", 0, "name=L|number=" DIGITS_20 "9").steps,
                "4F23.1 4F4A.3 4F3A.1 4F4A.1 4F4A.2");
    card_store(card, "", 0, "name=L|number=12");
    expect_record(card, "4F3A", 1, "4c | 0281 21");
    expect_record(card, "4F4A", 3, "00");
}

static void a_shared_record_is_freed_by_its_last_user(void **state)
{
    (void)state;
    struct snapshot *card = sja2();
    card_put(card, "4F4A", 1, "0201 21");
    card_put(card, "4F4F", 2, "01a0");
    for (size_t record = 1; record <= 2; record++)
        card_put(card, "4F3A", record, "41 | 0b81" BCD_20 "0201");
    card_store(card, "", 0, NULL);
    expect_text("one is left", card_entries(card, ""), "name=A|number=" DIGITS_20 "12");
    expect_record(card, "4F4F", 2, "01a0");
    card_store(card, "", 1, NULL);
    expect_record(card, "4F4A", 1, "00");
    expect_record(card, "4F4F", 2, "");
}

static void subaddress_ccp_and_numbering_plan_survive_an_edit(void **state)
{
    (void)state;
    struct snapshot *card = sja2();
    card_put(card, "4F3A", 1, "41 | 0289 21ffffffffffffffffff 0203");
    card_put(card, "4F4A", 3, "01 03805012");
    card_put(card, "4F4F", 2, "01a0");
    card_store(card, "", 0, "name=B|number=" DIGITS_20 "12");
    expect_record(card, "4F3A", 1, "42 | 0b89" BCD_20 "0201");
    expect_record(card, "4F4A", 1, "0201 21ffffffffffffffffff 03");
    expect_record(card, "4F4A", 3, "01 03805012");

    card_store(card, "", 0, "name=B|number=7|extra=" DIGITS_20 "12");
    expect_record(card, "4F3A", 1, "42 | 0281 f7");
    expect_record(card, "4F11", 1, "00 0b89" BCD_20 "0201 0101");
    expect_record(card, "4F4F", 2, "01a0");
}

static void counters_roll_over_under_a_new_psc(void **state)
{
    (void)state;
    static const struct {
        const char *row, *before[3], *after[3], *old_uid, *new_uid; /* PSC, CC, PUID */
    } cases[] = {
        { "CC", { "00000000", "ffff", "0050" }, { "00000001", "0001", "0051" }, "0050", "0051" },
        { "PUID", { "00000000", "0005", "ffff" }, { "00000001", "0006", "0002" }, "0002", "0001" },
        { "both: 8.1.2", { "0000ffff", "ffff", "ffff" }, { "00010000", "0001", "0002" }, "0002", "0001" },
        { "the last values", { "00000000", "fffe", "fffe" }, { "00000000", "ffff", "ffff" }, "0050", "ffff" },
        { "PSC mod FFFFFFFF",
          { "fffffffe", "ffff", "0050" },
          { "00000000", "0001", "0051" },
          "0050",
          "0051" },
        { "PUID left behind",
          { "00000000", "0000", "0003" },
          { "00000000", "0001", "0051" },
          "0050",
          "0051" },
    };
    static const char *const counters[] = { "4F22", "4F23", "4F24" };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct snapshot *card = sja2();
        card_put(card, "4F3A", 3, "41 | 0281 21");
        card_put(card, "4F21", 3, "0050");
        for (size_t k = 0; k < COUNT_OF(counters); k++)
            card_put(card, counters[k], 1, cases[i].before[k]);
        card_store(card, "", 0, "name=New");
        for (size_t k = 0; k < COUNT_OF(counters); k++)
            expect_hex(cases[i].row, sim_file_record(card_file(card, counters[k]), 1), cases[i].after[k]);
        expect_record(card, "4F21", 3, cases[i].old_uid);
        expect_record(card, "4F21", 1, cases[i].new_uid);
    }
}

static void what_does_not_fit_is_named_with_its_reason(void **state)
{
    (void)state;
    static const struct {
        const char *pbr, *wanted, *stored, *shortfalls;
    } cases[] = {
        { PBR_NO_EXT1, "name=A|number=" DIGITS_20 "1", "name=A", "number=" DIGITS_20 "1(too_long)" },
        { PBR_NO_EXT1, "name=A|number=CALL|extra=12|extra=34|email=a@b|group=G", "name=A|number=12",
          "number=CALL(characters)|extra=34(no_place)|email=a@b(no_place)|group=G(no_place)" },
        { PBR_SJA2, "name=Maximiliana Brown|nickname=Maximiliana", "name=Maximiliana Br|nickname=Maximilian",
          "name=Maximiliana Brown(shortened)|nickname=Maximiliana(shortened)" },
        { PBR_SJA2, "name=Taxi 🚕|email=ирина@b.c|email=a-very-long-address@example.org|email=a@b",
          "name=Taxi|email=a@b",
          "name=Taxi "
          "🚕(characters)|email=ирина@b.c(characters)|email=a-very-long-address@example.org(too_long)" },
        { PBR_SJA2, "name=A|group=1|group=2|group=3", "name=A|group=1|group=2", "group=3(no_place)" },
        { PBR_ANNEX_G, "name=A|extra=1|extra=2/Home|uri=sip:ä@b", "name=A|number=1|extra=2/Home|uri=sip:ä@b",
          "" },
        { PBR_TS48, "name=A|email=a@b|email=c@d", "name=A|email=a@b|email=c@d", "" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct snapshot *card = card_make((struct card_shape){ cases[i].pbr });
        expect_text(cases[i].wanted, card_store(card, "", 0, cases[i].wanted).shortfalls,
                    cases[i].shortfalls);
        expect_text(cases[i].wanted, card_entries(card, ""), cases[i].stored);
        assert_null(card_audit(card));
    }
}

static void full_files_cost_the_field_only(void **state)
{
    (void)state;
    struct snapshot *card =
        card_make((struct card_shape){ PBR_SJA2, .type2_records = 1, .type3_records = 1 });
    card_store(card, "", 0, "name=A|number=" DIGITS_20 "1|extra=2/Home|email=a@b|group=G");
    expect_text(
        "second",
        card_store(card, "", 1, "name=B|number=" DIGITS_20 "3|extra=4|extra=5|email=c@d|group=H").shortfalls,
        "number=" DIGITS_20 "3(no_room)|extra=5(no_room)|email=c@d(no_room)|group=H(no_room)");
    expect_record(card, "4F3A", 2, "42 | 0281 f4");
}

static void leaked_records_are_purged_when_room_is_needed(void **state)
{
    (void)state;
    struct snapshot *card =
        card_make((struct card_shape){ PBR_SJA2, .type2_records = 1, .type3_records = 1 });
    card_put(card, "4F4A", 1, "0201 99");
    card_put(card, "4F50", 1, "78 ffffffffffffffffffffffffffffffffffffffffffffff 0105");
    card_put(card, "4F53", 1, "47726f75702031"); /* "Group 1", from the factory */
    card_store(card, "", 0, "name=A|number=1");
    expect_record(card, "4F4A", 1, "0201 99");
    expect_text("a label is not purged",
                card_store(card, "", 0, "name=A|number=" DIGITS_20 "1|email=a@b|group=G").shortfalls,
                "group=G(no_room)");
    expect_text("but is used", card_store(card, "", 1, "name=B|group=Group 1").shortfalls, "");
    expect_text("entries", card_entries(card, ""),
                "name=A|number=" DIGITS_20 "1|email=a@b; name=B|group=Group 1");
}

static void names_cut_alike_stay_distinguishable(void **state)
{
    (void)state;
    struct snapshot *card = sja2();
    card_store(card, "", 0, "name=Featherstonehaugh Ann");
    card_store(card, "", 1, "name=Featherstonehaugh Bob");
    card_store(card, "", 2, "name=Featherstonehaugh Cy");
    expect_text("three", card_entries(card, ""),
                "name=Featherstoneha; name=Featherstone#2; name=Featherstone#3");
    card_store(card, "", 0, NULL);
    expect_text("a mark stays", card_store(card, "", 1, "name=Featherstonehaugh Bob").steps, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_entry_is_written_counters_first_and_pointers_before_data),
        cmocka_unit_test(an_entry_is_deleted_data_first_and_keeps_its_uid),
        cmocka_unit_test(long_numbers_go_through_ext1),
        cmocka_unit_test(a_shared_record_is_freed_by_its_last_user),
        cmocka_unit_test(subaddress_ccp_and_numbering_plan_survive_an_edit),
        cmocka_unit_test(counters_roll_over_under_a_new_psc),
        cmocka_unit_test(what_does_not_fit_is_named_with_its_reason),
        cmocka_unit_test(full_files_cost_the_field_only),
        cmocka_unit_test(leaked_records_are_purged_when_room_is_needed),
        cmocka_unit_test(names_cut_alike_stay_distinguishable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
