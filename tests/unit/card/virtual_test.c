/* The virtual card against what real cards answer and what the standards' own tests expect. */
#include "tests/unit/card/support/rig.h"

#include <string.h>

#include "codec/image/fixtures.h"

struct exchange {
    const char *command, *reply;
};

static void expect_exchanges(struct rig *rig, const struct exchange *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct raw_reply reply;
        virtual_answer(&rig->virtual, hex(rows[i].command), &reply);
        expect_hex(rows[i].command, (struct bytes){ reply.bytes, reply.len }, rows[i].reply);
    }
}

static void it_answers_as_a_sysmocom_card_does(void **state)
{
    static const struct exchange rows[] = {
        { "00a4040c07 a0000000871002", "9000" },
        { "0020000100", "63c3" },
        { "002c000100", "63ca" },
        { "0020008100", "63c3" },
        { "00a4080404 7fff6f17", "6a82" },
        { "00a4080c04 7fff6f40", "9000" },
        { "00a201041e ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff", "6103" },
        { "00c0000003", "020304 9000" },
        { "00b205041e", "6a83" },
        { "00a4080c06 7f105f3a4f4b", "9000" },
        { "00b2010400", "6c0a" },
        { "00b201040a", "576f726bffffffffffff 9000" },
        { "00b0000001", "6981" },
        { "a0a4000002 3f00", "6e00" },
        { "00ca000000", "6d00" },
        { "00dc01040a 00", "6700" },
    };
    (void)state;
    expect_exchanges(rig_make("full", 4, 1), rows, COUNT_OF(rows));
}

static void it_answers_as_a_2g_sim_does(void **state)
{
    static const struct exchange rows[] = {
        { "00a4000402 3f00", "6e00" },
        { "a0b0000001", "9400" },
        { "a0a4000002 6f3a", "9404" },
        { "a0a4000002 7f10", "9f16" },
        { "a0a4000002 6f3a", "9f0f" },
        { "a0c000000f", "0000 1d4c 6f3a 04 00 11f022 01 02 01 1e 9000" },
        { "a0b2fb041e", "9402" },
        { "a004000000", "9804" },
        { "a020000208 35363738ffffffff", "9000" },
        { "a004000000", "9000" },
        { "a0b201041e", "9810" },
    };
    (void)state;
    expect_exchanges(rig_make("2g", 0, 0), rows, COUNT_OF(rows));
}

/* The forward searches of ETSI TS 102 268, test Api_1_Fvw_Sear. */
static void a_search_matches_anywhere_in_a_record(void **state)
{
    static const struct exchange rows[] = {
        { "00a4000c02 2f10", "9000" },
        { "00a2010401 10", "6282" },
        { "00a2020402 0304", "6102" },
        { "00c0000002", "0204 9000" },
    };
    (void)state;
    struct rig *rig = rig_make("tiny", 0, 0);
    struct bytes records =
        hex("0102030405060708090a0b0c0d0e0f 0a0b0c0d0e0f010203040506070809 0405060708090a0b0c0d0e0f010203"
            "0708090a0b0c0d0e0f010203040506 0a0102030b0102030c0102030d0102 030201030201030201030201030201");
    struct sim_file shape = { "3F00/2F10", FILE_LINEAR_FIXED, .record_len = 15, .record_count = 6 };
    memcpy(fixtures_add_file(test_mem, &rig->image.snapshot, shape, records)->data, records.data,
           records.len);
    expect_exchanges(rig, rows, COUNT_OF(rows));
}

static void any_command_gets_a_status_word(void **state)
{
    static const uint8_t instructions[] = {
        0x04, 0x20, 0x2C, 0x44, 0xA2, 0xA4, 0xB0, 0xB2, 0xC0, 0xD6, 0xDC
    };
    static const uint8_t bytes[] = { 0x00, 0x01, 0x02, 0x04, 0x08, 0x0C, 0x10, 0x2F,
                                     0x3A, 0x3F, 0x4F, 0x5F, 0x6F, 0x7F, 0x82, 0xFF };
    (void)state;
    uint64_t seed = 1;
    struct rig *rig = rig_make("full", 4, 2);
    rig_insert(rig);
    rig_read(rig, READ_BOOK(SIM_BOOK_GLOBAL));
    for (int i = 0; i < 20000; i++) {
        uint8_t command[24] = { CLA_UICC, instructions[draw(&seed, sizeof instructions)] };
        struct raw_reply reply;
        for (size_t at = 2; at < sizeof command; at++)
            command[at] = bytes[draw(&seed, sizeof bytes)];
        virtual_answer(&rig->virtual, (struct bytes){ command, draw(&seed, sizeof command) }, &reply);
        assert_in_range(reply.len, 2, REPLY_MAX_LEN);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_answers_as_a_sysmocom_card_does),
        cmocka_unit_test(it_answers_as_a_2g_sim_does),
        cmocka_unit_test(a_search_matches_anywhere_in_a_record),
        cmocka_unit_test(any_command_gets_a_status_word),
    };
    return cmocka_run_group_tests(tests, NULL, rig_tear_down);
}
