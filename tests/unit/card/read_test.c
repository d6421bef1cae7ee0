#include "tests/unit/card/support/rig.h"

#include <string.h>

#include "codec/image/fixtures.h"
#include "codec/image/profile.h"

static struct sim_file *file_on(struct rig *rig, const char *path)
{
    struct sim_file *file = snapshot_find(&rig->image.snapshot, path);
    assert_non_null(file);
    return file;
}

static size_t count_files_in(const struct snapshot *snapshot, const char *fid)
{
    size_t count = 0;
    LIST_FOR_EACH (const struct sim_file, file, &snapshot->files)
        count += strstr(file->path, fid) != NULL;
    return count;
}

static void expect_whole_read(const char *row, struct rig *rig)
{
    rig_insert(rig);
    struct snapshot got = rig_read(rig, READ_BOOKS | READ_CALLS);
    expect_as_on_card(row, rig, &got);
    if (got.is_2g != rig->image.snapshot.is_2g ||
        count_files_in(&got, "/5F3A/") != count_files_in(&rig->image.snapshot, "/5F3A/") ||
        count_files_in(&got, "/6F3") !=
            count_files_in(&rig->image.snapshot, "/6F3") - count_files_in(&rig->image.snapshot, "/6F3C"))
        fail_msg("%s: a book's file was not read", row);
}

static void every_profile_reads_alike_under_every_quirk(void **state)
{
    (void)state;
    for (size_t i = 0; profile_at(i); i++) {
        for (enum quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
            struct rig *rig = rig_make(profile_name(profile_at(i)), 12, 15);
            rig->image.quirks[quirk] = true;
            expect_whole_read(arena_printf(test_mem, "%s, quirk %u", profile_name(profile_at(i)), quirk),
                              rig);
        }
    }
}

static size_t count_records_in_use(const struct snapshot *snapshot)
{
    size_t count = 0;
    LIST_FOR_EACH (const struct sim_file, file, &snapshot->files) {
        for (size_t record = 1; record <= file->record_count; record++) {
            struct bytes content = sim_file_record(file, record);
            count += !bytes_all(content, 0x00) &&
                     !bytes_all(bytes_slice(content, content.data[0] == 0x00, content.len), 0xFF);
        }
    }
    return count;
}

static void a_read_costs_little_beyond_the_records_in_use(void **state)
{
    static const struct {
        const char *profile;
        size_t contacts, further_files;
    } rows[] = {
        { "standard", 0 },  { "standard", 100 }, { "standard", 250 },     { "no-counters", 100 },
        { "ts48", 100 },    { "no-iap", 300 },   { "shared-type2", 300 }, { "annex-g", 0 },
        { "annex-g", 300 }, { "full", 100, 14 },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct rig *rig = rig_make(rows[i].profile, 0, rows[i].contacts);
        rig_insert(rig);
        struct snapshot got = rig_read(rig, READ_BOOKS);
        size_t beyond = rig->exchanges - count_records_in_use(&got);
        expect_as_on_card(rows[i].profile, rig, &got);
        if (beyond > 100 + 6 * rows[i].further_files)
            fail_msg("%s with %zu contacts: %zu exchanges beyond those in use", rows[i].profile,
                     rows[i].contacts, beyond);
    }
}

static void the_counters_cost_few_exchanges(void **state)
{
    (void)state;
    struct rig *rig = rig_make("local", 4, 2);
    rig_insert(rig);
    rig_next_transaction(rig, false);
    struct snapshot got = rig_read(rig, READ_COUNTERS);
    assert_int_equal(got.files.count, 2 + 2 * 3);
    assert_in_range(rig->exchanges, 1, 30);
}

/* The second set is read by SFI, on the guess that it is like the first. */
static void a_second_set_may_differ_from_the_first(void **state)
{
    static const struct {
        const char *name;
        size_t record_len, record_count;
        uint8_t sfi;
    } rows[] = {
        { "shorter records", 40, 12, 0x11 },
        { "longer records", 56, 12, 0x11 },
        { "fewer records", 48, 7, 0x11 },
        { "another SFI than listed", 48, 12, 0x1D },
    };
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        struct rig *rig = rig_make("annex-g", 12, 14);
        struct sim_file *email = file_on(rig, RIG_PHONEBOOK "4F51");
        email->record_len = rows[i / 2].record_len;
        email->record_count = rows[i / 2].record_count;
        email->sfi = rows[i / 2].sfi;
        memset(email->data = arena_alloc(test_mem, 12, 56), 0xFF, 12 * 56);
        email->data[email->record_len] = i % 2 ? 'a' : 0xFF;
        expect_whole_read(rows[i / 2].name, rig);
    }
}

static void swapped_sfis_in_ef_pbr_do_not_swap_files(void **state)
{
    (void)state;
    struct rig *rig = rig_make("annex-g", 12, 20);
    file_on(rig, RIG_PHONEBOOK "4F09")->sfi = 0x12;
    file_on(rig, RIG_PHONEBOOK "4F21")->sfi = 0x02;
    file_on(rig, RIG_PHONEBOOK "4F0A")->sfi = 0x13;
    file_on(rig, RIG_PHONEBOOK "4F20")->sfi = 0x0B;
    expect_whole_read("EF_PBC and EF_UID", rig);
}

static void an_unexpected_filler_is_searched_for_too(void **state)
{
    (void)state;
    struct rig *rig = rig_make("no-ext1", 0, 0);
    struct sim_file *adn = file_on(rig, RIG_PHONEBOOK "4F02");
    for (size_t i = 0; i < adn->record_count; i++) /* as on a sysmoSIM-GR1 */
        adn->data[(i + 1) * adn->record_len - 14] = 0x00;
    expect_whole_read("length byte 00", rig);
    assert_in_range(rig->exchanges, 1, 60);
}

static void fall_silent(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    (void)command;
    if (rig->exchanges >= rig->fault_at)
        rig_reply(reply, "");
}

static void fail_once(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    (void)command;
    if (rig->exchanges == rig->fault_at)
        rig_reply(reply, "6f00");
}

static void a_fault_at_any_exchange_gives_an_error_or_the_whole_card(void **state)
{
    (void)state;
    struct rig *rig = rig_make("shared-type2", 5, 7);
    rig_insert(rig);
    size_t file_count = rig_read(rig, READ_BOOKS).files.count, total = rig->exchanges;
    for (size_t i = 0; i < 2 * total; i++) {
        struct snapshot got;
        struct error err;
        rig->meddle = i % 2 ? fall_silent : fail_once;
        rig->fault_at = i / 2 + 1;
        bool ok = rig_try_insert(rig, &err) && card_read(test_mem, rig->card, READ_BOOKS, &got, &err);
        if (rig->meddle == fall_silent)
            expect_error(ok, &err, ERROR_CARD_GONE, "stopped answering");
        if (ok && got.files.count != file_count)
            fail_msg("a fault at exchange %zu lost a file", rig->fault_at);
        if (ok)
            expect_as_on_card("after a fault", rig, &got);
    }
}

static void spoil_third_record(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    if (command.data[1] == INS_READ_RECORD && command.data[2] == 3 && strstr(rig->virtual.file->path, "4F3A"))
        rig_reply(reply, "6581");
}

static void a_record_that_cannot_be_read_is_named(void **state)
{
    (void)state;
    struct rig *rig = rig_make("standard", 8, 4);
    struct snapshot got;
    struct error err;
    rig->meddle = spoil_third_record;
    rig_insert(rig);
    expect_error(card_read(test_mem, rig->card, READ_BOOKS, &got, &err), &err, ERROR_CARD_REFUSED,
                 "record 3 of " RIG_PHONEBOOK "4F3A");
    assert_int_equal(err.status_word, 0x6581);
}

static void answer_like_a_bank_card(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    (void)rig;
    rig_reply(reply, command.data[0] == CLA_UICC ? "6a82" : "6e00");
}

static void a_bank_card_is_only_asked_to_select(void **state)
{
    (void)state;
    struct rig *rig = rig_make("tiny", 0, 0);
    struct error err;
    rig->meddle = answer_like_a_bank_card;
    expect_error(rig_try_insert(rig, &err), &err, ERROR_UNSUPPORTED, "not a SIM");
    expect_text("trace", buffer_text(&rig->trace),
                "00a4080c02 2fe2 -> 6a82\na0a4000002 3f00 -> 6e00\n00a4080c02 7f10 -> 6a82\na0a4000002 3f00 "
                "-> 6e00\n");
}

static void answer_for_ever(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    (void)rig, (void)command;
    rig_reply(reply, "6101");
}

static void a_reply_without_end_is_cut_off(void **state)
{
    (void)state;
    struct rig *rig = rig_make("tiny", 0, 0);
    struct error err;
    rig->meddle = answer_for_ever;
    expect_error(rig_try_insert(rig, &err), &err, ERROR_MALFORMED, "no end");
}

static void what_is_closed_is_listed_without_content(void **state)
{
    (void)state;
    struct rig *rig = rig_make("full", 4, 1);
    file_on(rig, PATH_TELECOM "/6FE0")->is_deactivated = true;
    file_on(rig, FIXTURES_USIM_PATH "/6F49")->read = ACCESS_ADM;
    rig_insert(rig);
    struct snapshot got = rig_read(rig, READ_BOOKS);
    const struct sim_file *ice = snapshot_find(&got, PATH_TELECOM "/6FE0"),
                          *sdn = snapshot_find(&got, FIXTURES_USIM_PATH "/6F49");
    assert_true(ice->is_deactivated && !ice->data && ice->record_count == 5);
    assert_true(!sdn->is_deactivated && !sdn->data && sdn->read == ACCESS_ADM);
    assert_int_equal(snapshot_find(&got, FIXTURES_USIM_PATH "/6F3B")->update, ACCESS_PIN2);
    assert_int_equal(snapshot_find(&got, RIG_PHONEBOOK "4F3A")->update, ACCESS_PIN);
}

static void a_sync_reads_no_call_message_or_identity(void **state)
{
    (void)state;
    struct rig *rig = rig_make("2g", 4, 1);
    file_on(rig, PATH_TELECOM "/6F44")->data[29] = 3;
    rig_insert(rig);
    struct snapshot got = rig_read(rig, READ_BOOKS);
    expect_hex("EF_LND keeps only its pointer", sim_file_record(snapshot_find(&got, PATH_TELECOM "/6F44"), 1),
               "ffffffffffffffffffffffffffffffff ffffffffffffffffffffffffff 03");
    assert_int_equal(count_files_in(&got, "6F3C") + count_files_in(&got, "6F07"), 0);
}

static void a_usim_with_a_phonebook_is_not_asked_for_the_alias(void **state)
{
    (void)state;
    struct rig *rig = rig_make("standard", 4, 1);
    rig_insert(rig);
    rig_read(rig, READ_BOOKS);
    assert_null(strstr(buffer_text(&rig->trace), "6f3a"));
}

static void a_swapped_card_is_noticed(void **state)
{
    (void)state;
    struct rig *rig = rig_make("tiny", 0, 0);
    struct error err;
    rig_insert(rig);
    expect_ok(card_end(rig->card, true, &err), &err);
    file_on(rig, PATH_ICCID)->data[5] ^= 1;
    expect_error(card_begin(rig->card, &err), &err, ERROR_CARD_GONE, "another card");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_profile_reads_alike_under_every_quirk),
        cmocka_unit_test(a_read_costs_little_beyond_the_records_in_use),
        cmocka_unit_test(the_counters_cost_few_exchanges),
        cmocka_unit_test(a_second_set_may_differ_from_the_first),
        cmocka_unit_test(swapped_sfis_in_ef_pbr_do_not_swap_files),
        cmocka_unit_test(an_unexpected_filler_is_searched_for_too),
        cmocka_unit_test(a_fault_at_any_exchange_gives_an_error_or_the_whole_card),
        cmocka_unit_test(a_record_that_cannot_be_read_is_named),
        cmocka_unit_test(a_bank_card_is_only_asked_to_select),
        cmocka_unit_test(a_reply_without_end_is_cut_off),
        cmocka_unit_test(what_is_closed_is_listed_without_content),
        cmocka_unit_test(a_sync_reads_no_call_message_or_identity),
        cmocka_unit_test(a_usim_with_a_phonebook_is_not_asked_for_the_alias),
        cmocka_unit_test(a_swapped_card_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, rig_tear_down);
}
