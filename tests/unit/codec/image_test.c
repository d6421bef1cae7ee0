#include "tests/unit/support/check.h"

#include <string.h>

#include "codec/image/fixtures.h"
#include "codec/image/profile.h"
#include "codec/sim/edit/restore.h"
#include "codec/sim/phonebook.h"

#define HEAD "{\"format\": \"simbook-card-image\", \"version\": 1, \"class\": \"uicc\", "
#define WITH_FILE(members)                                                                                   \
    HEAD "\"files\": [{\"path\": \"3F00/2F10\", \"structure\": \"linear-fixed\", " members "}]}"

/* As pySim-shell's `export` writes a file. */
#define EXPORTED(path, fcp, commands)                                                                        \
    "# directory: NAME (" path ")\r\n# RAW FCP Template: " fcp "\r\nselect NAME\r\n" commands "#\r\n"
#define ANN "416e6eff 038121f3ffffffffffffffffffff"
#define EXPORTED_ALIAS                                                                                       \
    EXPORTED("3f00/7f10/6f3a", "620d82054221001201 83026f3a8800", "update_record 1 " ANN "\r\n")

static struct image decoded(const char *text)
{
    struct image image;
    struct error err;
    expect_ok(image_decode(test_mem, bytes_of(text), &image, &err), &err);
    return image;
}

static struct image made(const char *profile, size_t contacts)
{
    struct image image = profile_make(test_mem, profile_named(profile), "8999000000000000013", 20);
    profile_fill(test_mem, &image, contacts);
    return image;
}

static struct bytes record_of(const struct image *image, const char *path, size_t record)
{
    return sim_file_record(snapshot_find(&image->snapshot, path), record);
}

static void a_hand_written_image_needs_few_members(void **state)
{
    (void)state;
    struct image image = decoded("\xEF\xBB\xBF\n" WITH_FILE(
        "\"record_length\": 2, \"record_count\": 3, \"filler\": \"0000\", \"records\": {\"2\": \"AB cd\"}"));
    expect_hex("filler", record_of(&image, "3F00/2F10", 3), "0000");
    expect_hex("listed", record_of(&image, "3F00/2F10", 2), "abcd");
    assert_true(!image.pin.is_enabled && image.pin2.tries_left == 3 && !image.is_foreign);
}

static void a_bad_image_names_its_fault(void **state)
{
    static const struct {
        const char *text, *fault;
    } rows[] = {
        { "", "neither a card image nor a dump" },
        { "BEGIN:VCARD", "neither a card image nor a dump" },
        { "{\n\"format\"", "line 2" },
        { "{}", "not a card image" },
        { "{\"format\": \"simbook-card-image\", \"version\": 2}", "has version 2" },
        { HEAD "\"files\": 1}", "must be a list" },
        { HEAD "\"quirks\": [\"slow\"], \"files\": []}", "no quirk called \"slow\"" },
        { HEAD "\"pin\": {\"code\": \"12\"}, \"files\": []}", "4 to 8 digits" },
        { HEAD "\"pin\": {\"tries_left\": 99}, \"files\": []}", "up to 3 tries" },
        { HEAD "\"files\": [{\"path\": \"2fe2\", \"structure\": \"transparent\", \"record_length\": 1}]}",
          "upper-case hex" },
        { WITH_FILE("\"record_length\": 256"), "no card has a file" },
        { WITH_FILE("\"record_length\": -1"), "no card has a file" },
        { WITH_FILE("\"record_length\": 1, \"record_count\": 256"), "no card has a file" },
        { WITH_FILE("\"record_length\": 1, \"sfi\": 31"), "from 1 to 30" },
        { WITH_FILE("\"record_length\": 1, \"recrods\": {}"), "recrods" },
        { WITH_FILE("\"record_length\": 1, \"records\": {\"2\": \"00\"}"),
          "file 1 (3F00/2F10): the file has no record 2" },
        { WITH_FILE("\"record_length\": 2, \"records\": {\"1\": \"00\"}"), "record 1 is not 2 bytes" },
        { EXPORTED("3f00/2fe2", "620c82024121 83022fe2 8002000a", "update_binary_decoded '{}'\n"),
          "line 4: the dump has no raw bytes" },
        { EXPORTED("3f00/7f10/6f3a", "620d82054221001202 83026f3a8800", "update_record 2 00\n"),
          "record 1 should come next" },
        { "{\"files\": {\"MF\": {\"body\": {}}}}", "without --json" },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct image image;
        struct error err = { 0 };
        if (image_decode(test_mem, bytes_of(rows[i].text), &image, &err) || !strstr(err.text, rows[i].fault))
            fail_msg("%s: \"%s\" instead of \"%s\"", rows[i].text, err.text, rows[i].fault);
    }
}

static void every_profile_is_sound_and_survives_its_encoding(void **state)
{
    (void)state;
    for (size_t i = 0; profile_at(i); i++) {
        struct image image = made(profile_name(profile_at(i)), 18);
        image.quirks[i % QUIRK_COUNT] = true;
        image.snapshot.files.items[1].is_deactivated = i % 2;
        struct bytes text = image_encode(test_mem, &image);
        struct image again = decoded(arena_text(test_mem, text));
        assert_true(bytes_equal(text, image_encode(test_mem, &again)) && again.quirks[i % QUIRK_COUNT]);
        LIST_FOR_EACH (const struct sim_file, file, &image.snapshot.files)
            assert_memory_equal(file->data, snapshot_find(&again.snapshot, file->path)->data,
                                file->record_len * file->record_count);
        struct layouts layouts = layouts_find(test_mem, &again.snapshot);
        assert_int_equal(phonebook_decode(test_mem, layouts_get(&layouts, ""))->slots.items[17].state,
                         SLOT_USED);
    }
}

static void a_dump_without_the_listed_files_uses_the_alias(void **state)
{
    (void)state;
    struct image image = decoded(
        EXPORTED_ALIAS "# directory: NAME (3f00/7f10/6f3b)\n# bad file: NAME, SW match failed! Expected 9000 "
                       "and got 6a82\n" EXPORTED("3f00/7f10/5f3a/4f30", "620d82054221000c01 83024f308800",
                                                 "update_record 1 a80ac0034f0202ca034f0404\n")
                           EXPORTED("3f00/a0000000871002/6f07", "620c82024121 83026f07 80020009",
                                    "# bad file: NAME, got 6982\n"));
    assert_true(image.is_foreign && !image.snapshot.is_2g);
    expect_hex("EF_ADN", record_of(&image, PATH_GLOBAL_PHONEBOOK "/4F02", 1), ANN);
    assert_null(snapshot_find(&image.snapshot, PATH_TELECOM "/6F3B"));
    const char *notes = strings_join(test_mem, &image.notes, "\n");
    static const char *const wanted[] = { "lacks EF_ICCID", "from its alias", "lacks EF_EMAIL", "4f02 4f04",
                                          "content of 3F00/A0000000871002/6F07" };
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        if (!strstr(notes, wanted[i]))
            fail_msg("no \"%s\" in: %s", wanted[i], notes);
}

static void an_alias_gets_no_sfi_that_a_card_cannot_have(void **state)
{
    (void)state;
    struct image image = decoded(EXPORTED_ALIAS EXPORTED(
        "3f00/7f10/5f3a/4f30", "620d82054221000701 83024f308800", "update_record 1 a805c0034f021f\n"));
    assert_int_equal(snapshot_find(&image.snapshot, PATH_GLOBAL_PHONEBOOK "/4F02")->sfi, 0);
}

static void an_fsdump_is_placed_by_its_fcps(void **state)
{
    (void)state;
    struct image image = decoded("{\"iccid\": \"8999000000000000013\", \"files\": {"
                                 "\"MF/ADF.USIM/EF.FDN\": {\"fcp_raw\": \"621282054221001201 83026f3b 8800 "
                                 "8b032f0601\", \"body\": [\"" ANN "\"]},"
                                 "\"MF/ADF.USIM/EF.EXT2\": {\"error\": {\"sw_actual\": \"6a82\"}},"
                                 "\"MF/EF.ARR\": {\"fcp_raw\": \"620b82054221000b01 83022f06\", \"body\": "
                                 "[\"800103a406830181950108\"]},"
                                 "\"MF/EF.DIR\": {\"fcp_raw\": \"620b82054221000c01 83022f00\", \"body\": "
                                 "[\"610a4f08a0000000871002ff\"]}}}");
    const struct sim_file *fdn = snapshot_find(&image.snapshot, "3F00/A0000000871002FF/6F3B");
    expect_hex("EF_FDN", sim_file_record(fdn, 1), ANN);
    assert_int_equal(fdn->update, ACCESS_PIN2);
    expect_hex("EF_ICCID", record_of(&image, PATH_ICCID, 1), "989900000000000010f3");
    assert_int_equal(image.notes.count, 0);
}

static void a_restored_phonebook_gets_a_new_psc_first(void **state)
{
    (void)state;
    struct image card = made("full", 3), saved = made("full", 9);
    struct restoration restoration;
    struct error err;
    snapshot_find(&card.snapshot, PATH_GLOBAL_PHONEBOOK "/4F22")->data[3] = 5;
    snapshot_find(&saved.snapshot, FIXTURES_USIM_PATH "/6F3B")->data[0] = 'A';
    expect_ok(restore_plan(test_mem, &card.snapshot, &saved.snapshot, false, &restoration, &err), &err);
    expect_hex("EF_PSC", restoration.plan.items[0].new_bytes, "00000006");
    expect_text("skipped", strings_join(test_mem, &restoration.skipped, "\n"),
                "the fdn book stays as it is: it needs PIN2");
    plan_apply(&restoration.plan, restoration.plan.count, &card.snapshot);
    assert_true(bytes_equal(record_of(&card, PATH_GLOBAL_PHONEBOOK "/4F3A", 9),
                            record_of(&saved, PATH_GLOBAL_PHONEBOOK "/4F3A", 9)));

    expect_ok(restore_plan(test_mem, &card.snapshot, &saved.snapshot, true, &restoration, &err), &err);
    assert_true(restoration.needs_pin2 && restoration.plan.count == 1);
    saved = made("few-emails", 9);
    assert_false(restore_plan(test_mem, &card.snapshot, &saved.snapshot, true, &restoration, &err));
    assert_int_equal(err.kind, ERROR_CONFLICT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hand_written_image_needs_few_members),
        cmocka_unit_test(a_bad_image_names_its_fault),
        cmocka_unit_test(every_profile_is_sound_and_survives_its_encoding),
        cmocka_unit_test(a_dump_without_the_listed_files_uses_the_alias),
        cmocka_unit_test(an_alias_gets_no_sfi_that_a_card_cannot_have),
        cmocka_unit_test(an_fsdump_is_placed_by_its_fcps),
        cmocka_unit_test(a_restored_phonebook_gets_a_new_psc_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
