/* What a terminal reads before any phonebook: FCPs, access rules, EF_ICCID, EF_DIR and paths. */
#include "tests/unit/support/check.h"

#include "base/hex.h"
#include "codec/sim/dir.h"
#include "codec/sim/fcp.h"
#include "codec/sim/iccid.h"
#include "codec/sim/path.h"
#include "codec/sim/tlv.h"

static const struct {
    const char *name, *response, *meaning;
} responses[] = {
    /* From real cards, and from images of operators' cards. */
    { "SJA2-MF",
      "622d8202782183023f00a509800171830400018b908a01058c04261a0000c60f90017083010183018183010a83010b",
      "DF 3f00 pin off pin2 on" },
    { "SJA2-ADF_USIM",
      "6238820278218410a0000000871002ffffffff8907090000a509800171830400018b908a01058c0100c60f9001708301"
      "0183018183010a83010b",
      "DF a0000000871002ffffffff8907090000 pin off pin2 on" },
    { "SJA2-DIR", "622282054221002b0883022f00a506d00120d2010b8a01058b032f0604800201588801f0",
      "linear fixed 2f00 8x43 sfi 30" },
    { "SJA2-PBR", "62218205422100450183024f30a506d00120d2010f8a01058b036f0607800200458800",
      "linear fixed 4f30 1x69 sfi 0" },
    { "SJA2-ADN", "6222820542210022fa83024f3aa506d00120d2010f8a01058b036f060580022134880108",
      "linear fixed 4f3a 250x34 sfi 1" },
    { "SJA2-EMAIL", "62228205422100329683024f50a506d00120d2010f8a01058b036f060580021d4c880168",
      "linear fixed 4f50 150x50 sfi 13" },
    { "SJA2-ANR", "6222820542210011fa83024f11a506d00120d2010f8a01058b036f06058002109a880140",
      "linear fixed 4f11 250x17 sfi 8" },
    { "SJA2-IAP", "6222820542210002fa83024f32a506d00120d2010f8a01058b036f0605800201f4880110",
      "linear fixed 4f32 250x2 sfi 2" },
    { "SJA2-EXT1", "622282054221000d0a83024f4aa506d00120d2010f8a01058b036f060580020082880118",
      "linear fixed 4f4a 10x13 sfi 3" },
    { "SJA2-CC", "621e8202412183024f23a506d00120d2010f8a01058b036f0605800200028800",
      "transparent 4f23 1x2 sfi 0" },
    { "Wavemobile-ICI", "621a82054621002c0a83026f808a01058b036f0605800201b88801a0",
      "cyclic 6f80 10x44 sfi 20" },
    { "Fairwaves-ADN",
      "624882054221002ac883026f3aa50ac00100cd02ff01ca01848a0105ab26800103a406830101950108800118a4068301"
      "81950108800144a40683010a9501088001209700800220d08800",
      "linear fixed 6f3a 200x42 sfi 0" },
    { "Fairwaves-DIR",
      "624382050221002a0183022f00a50ac00100cd02ff00ca01848a0105ab20800101900080011ea40683010a9501088001"
      "6097008401d4a40683010a9501088002002a8801f0",
      "linear fixed 2f00 1x42 sfi 30" },
    { "operator-IT-ADN",
      "6228820542210020fa83024f3aa50cc0010091047f106f3ade01008a01058b036f060380021f40880110",
      "linear fixed 4f3a 250x32 sfi 2" },
    { "operator-DE1-DF_PHONEBOOK", "62218202782183025f3a8a01058b036f060cc60f90017083010183010c83010d83010e",
      "DF 5f3a pin off" },
    { "sysmoSIM-GR1-ADN", "00001e466f3a040011f0220102011f", "linear fixed 6f3a 250x31 sfi 0" },
    { "MagicSIM-ADN", "000019646f3a040011ff220102011a", "linear fixed 6f3a 250x26 sfi 0" },
    { "MagicSIM-LND", "000000826f44040011ffff0102031a", "cyclic 6f44 5x26 sfi 0" },
    { "sysmoSIM-GR1-LND", "000003a26f44040011f0550102011f", "linear fixed 6f44 30x31 sfi 0" },
    /* Faults of software cards, and what TS 102 221 11.1.1.4.8 says of a missing SFI. */
    { "SFI not shifted", "620e 82054221002205 83024f3a 880101", "linear fixed 4f3a 5x34 sfi 1" },
    { "descriptor 0A", "620d 82050a21002205 83024f3a 8800", "linear fixed 4f3a 5x34 sfi 0" },
    { "SFI left out", "620c 82024121 83026f07 80020009", "transparent 6f07 1x9 sfi 7" },
    { "long length", "62810c 82024121 83026f1f 80020009", "transparent 6f1f 1x9 sfi 0" },
    { "deactivated", "6211 82024121 83026f07 8a0106 80020009 8800",
      "transparent 6f07 1x9 sfi 0 deactivated" },
    { "universal PIN instead", "6216 82027821 83023f00 c60c 900140 830101 950108 830111", "DF 3f00 pin on" },
    { "sysmoSIM-GR1 DF_TELECOM", "000002f27f100200000000000a93000a0c00838a838a00",
      "DF 7f10 pin off pin2 on" },
};

static const char *describe(const struct fcp *fcp)
{
    static const char *const structures[] = { "transparent", "linear fixed", "cyclic" };
    const char *name =
        fcp->aid.len ? hex_encode(test_mem, fcp->aid) : arena_printf(test_mem, "%04x", fcp->fid);
    if (fcp->is_directory)
        return arena_printf(test_mem, "DF %s pin %s%s", name, fcp->pin.is_enabled ? "on" : "off",
                            fcp->pin2.is_enabled ? " pin2 on" : "");
    return arena_printf(test_mem, "%s %s %zux%zu sfi %d%s", structures[fcp->structure], name,
                        fcp->record_count, fcp->record_len, fcp->sfi,
                        fcp->is_deactivated ? " deactivated" : "");
}

static struct fcp decoded(const char *response)
{
    struct fcp fcp;
    struct error err;
    expect_ok(fcp_decode(hex(response), &fcp, &err), &err);
    return fcp;
}

static void responses_to_select_decode(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(responses); i++) {
        struct fcp fcp = decoded(responses[i].response);
        expect_text(responses[i].name, describe(&fcp), responses[i].meaning);
    }
}

static void a_cut_template_is_an_error(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(responses); i++) {
        struct bytes whole = hex(responses[i].response);
        struct fcp fcp;
        struct error err;
        for (size_t len = 0; len < (fcp_is_2g(whole) ? 14 : whole.len); len++)
            assert_false(fcp_decode(bytes_slice(whole, 0, len), &fcp, &err));
    }
}

static const char *describe_rules(struct access_rules rules)
{
    return arena_printf(test_mem, "%s %s %s %s", access_name(rules.read), access_name(rules.update),
                        access_name(rules.deactivate), access_name(rules.activate));
}

static void access_rules_decode(void **state)
{
    static const struct {
        const char *name, *rule, *meaning;
    } rows[] = {
        { "SJA2, with a command's own rule",
          "800101a406830101950108 80011aa40683010a950108 8401d4a40683010a950108 ffff", "pin adm adm adm" },
        { "SJS1", "8001019000 8001029700 800118a40683010a950108", "always never adm adm" },
        { "Wavemobile", "8001019000 800102a406830101950108 800158a40683010a950108", "always pin adm adm" },
        { "Fairwaves EF_ADN",
          "800103a406830101950108 800118a406830181950108 800144a40683010a950108 8001209700",
          "pin pin pin2 pin2" },
        { "either of two", "800102 a010 a40683010a950108 a406830181950108", "never pin2 never never" },
        { "both of two", "800102 af10 a406830101950108 a40683010a950108", "never adm never never" },
        { "blank", "ffffff", "unknown unknown unknown unknown" },
        { "cut", "8001019000 800102a40683", "unknown unknown unknown unknown" },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_text(rows[i].name, describe_rules(arr_decode(hex(rows[i].rule))), rows[i].meaning);
    expect_text("compact", describe_rules(arr_decode_compact(hex("0b ff 11 00"))),
                "always unknown never never");
    expect_text("2G", describe_rules(decoded("00001e466f3a040011f0220102011f").rules), "pin pin pin2 pin2");
    struct fcp referring = decoded("6213 82054221002205 83024f3a 8b06 6f06 0103 0004");
    assert_true(referring.arr_fid == 0x6F06 && referring.arr_record == 3);
}

static void iccids_are_swapped_digits(void **state)
{
    (void)state;
    expect_text("19 digits", iccid_decode(test_mem, hex("989900000000000021f3")), "8999000000000000123");
    expect_text("a letter", iccid_decode(test_mem, hex("9868001f000000000021")), "898600f1000000000012");
    expect_hex("back", iccid_encode(test_mem, "8999000000000000123"), "989900000000000021f3");
    expect_text("check digit", iccid_invent(test_mem, 1), "8999000000000000013");
    assert_null(iccid_decode(test_mem, hex("ffffffffffffffffffff")));
    assert_null(iccid_decode(test_mem, hex("9899")));
    assert_false(iccid_is_valid("") || iccid_is_valid("89 99") || iccid_is_valid("899900000000000001234"));
}

static void ef_dir_lists_each_application_once(void **state)
{
    (void)state;
    struct bytes records = hex("61184f10a0000000871004ffffffff890709000050044953494d"
                               "ffffffffffffffffffffffffffffffffffffffffffffffffffff"
                               "61184f10a0000000871002fff359ff89ffffffff50045553494d"
                               "61184f10a0000000871002fff359ff89ffffffff50045553494d"
                               "61404f10a0000000871002ffffffff890709000050045553494d");
    struct sim_file file = { PATH_DIR, FILE_LINEAR_FIXED, .record_len = 26, .record_count = 5,
                             .data = (uint8_t *)records.data };
    struct snapshot snapshot = { .files = { &file, 1 } };
    struct applications usims = dir_usims(test_mem, &snapshot);
    assert_int_equal(dir_applications(test_mem, &snapshot).count, 2);
    assert_true(usims.count == 1 && usims.items[0].record == 3);
    expect_text("label", arena_text(test_mem, usims.items[0].label), "USIM");
    expect_text("path", usims.items[0].path, "3F00/A0000000871002FFF359FF89FFFFFFFF");
}

static void paths_come_apart(void **state)
{
    static const char *const invalid[] = {
        "", "3F00/", "3f00/2fe2", "7F10/6F3A", "3F00/2FE", "3F00//2FE2", "3F00/7F10/A0000000871002"
    };
    const char *path = "3F00/A0000000871002/5F3A/4F30";
    (void)state;
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        assert_false(path_is_valid(invalid[i]));
    assert_true(path_is_valid(path) && path_depth(path) == 3 && path_fid(path) == 0x4F30 &&
                path_fid_at(path, 1) == 0x7FFF);
    expect_text("parent", arena_text(test_mem, path_parent(path)), "3F00/A0000000871002/5F3A");
    expect_hex("AID", path_aid(test_mem, path), "a0000000871002");
    assert_false(path_is_within(path, "3F00/A000000087"));
}

static void the_hidden_key_is_not_swapped(void **state)
{
    (void)state;
    assert_true(hidden_key_matches(hex("1234ffff"), "1234"));
    assert_false(hidden_key_matches(hex("1234ffff"), "2143") || hidden_key_matches(hex("1234ffff"), "12345"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(responses_to_select_decode),
        cmocka_unit_test(a_cut_template_is_an_error),
        cmocka_unit_test(access_rules_decode),
        cmocka_unit_test(iccids_are_swapped_digits),
        cmocka_unit_test(ef_dir_lists_each_application_once),
        cmocka_unit_test(paths_come_apart),
        cmocka_unit_test(the_hidden_key_is_not_swapped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
