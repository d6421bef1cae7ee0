#include <string.h>

#include "base/buffer.h"
#include "codec/calendar/feed.h"
#include "codec/report/activity.h"
#include "codec/text/ascii.h"
#include "tests/unit/codec/support/vcards.h"

#define USIM "3F00/A0000000871002FFFFFFFF89"
#define BOOK "3F00/7F10/5F3A"

enum {
    SMS_RECORD_LEN = 176
};

/* `records` ends with NULL; each is padded with FF. */
static void add_file(struct snapshot *snapshot, const char *path, size_t record_len,
                     const char *const *records)
{
    struct buffer data = { .mem = test_mem };
    size_t count = 0;
    for (; records[count]; count++) {
        buffer_add(&data, hex(records[count]));
        buffer_pad(&data, (count + 1) * record_len, 0xFF);
    }
    *LIST_PUSH(test_mem, &snapshot->files) = (struct sim_file){ .path = path,
                                                                .structure = FILE_LINEAR_FIXED,
                                                                .record_len = record_len,
                                                                .record_count = count,
                                                                .data = data.data };
}

#define RECORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* The rows of the CSV without their quotes and guards, then the warnings. */
static const char *listing(const struct snapshot *snapshot, enum activity activity)
{
    json_t *document = activity_json(test_mem, snapshot, activity);
    struct bytes rest = activity_csv(test_mem, document, activity);
    struct buffer out = { .mem = test_mem };
    ascii_take_line(&rest);
    for (uint8_t byte; bytes_take_byte(&rest, &byte);)
        if (!strchr("\"'\r", byte))
            buffer_add_byte(&out, byte);
    const json_t *warnings = json_object_get(document, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        buffer_printf(&out, "%s\n", json_string_value(json_array_get(warnings, i)));
    json_decref(document);
    return buffer_text(&out);
}

#define NOON "42 50 60 21 00 00 80" /* 2024-05-06 12:00:00 +02:00 */
#define AT_NOON "2024-05-06T12:00:00+02:00"
#define PART_FROM_123 "00 44 03 81 21F3 00"

static void messages_in_every_coding(void **state)
{
    (void)state;
    const struct {
        const char *name, *const *records, *listing;
    } cases[] = {
        { "received",
          RECORDS("03 07917283010010F5 04 0BC87238880900F1 00 00 99309251619580 0A E8329BFD4697D9EC37"),
          "1999-03-29T15:16:59+02:00,unread,27838890001,,hellohello,,1,yes,+27381000015,1\n" },
        { "sent, with a validity period",
          RECORDS("00", "FF", "0D 00 11 00 0B916407281553F8 00 00 AA 0A E8329BFD4697D9EC37"),
          ",sent,,+46708251358,hellohello,,1,yes,,3\n" },
        { "from a name, west of Greenwich",
          RECORDS("01 00 04 07D0C2B07B0D 00 08 42 50 60 21 00 00 49 04 0416 0061"),
          "2024-05-06T12:00:00-03:30,read,Bank,,Жa,,1,yes,,1\n" },
        { "data", RECORDS("01 00 04 038121F3 00 04" NOON "02 ABCD"), AT_NOON ",read,123,,,abcd,1,yes,,1\n" },
        { "parts out of order",
          RECORDS("03" PART_FROM_123 "00" NOON "09 0500032A0202 4075",
                  "01" PART_FROM_123 "00" NOON "09 0500032A0201 9069"),
          AT_NOON ",unread,123,,Hi u,,2,yes,,2, 1\n" },
        { "a pair of surrogates across parts",
          RECORDS("01" PART_FROM_123 "08" NOON "09 06080401020201 D83D",
                  "01" PART_FROM_123 "08" NOON "09 06080401020202 DE95"),
          AT_NOON ",read,123,,🚕,,2,yes,,1, 2\n" },
        { "parts of different messages",
          RECORDS("01" PART_FROM_123 "00" NOON "09 0500032A0302 4075",
                  "01" PART_FROM_123 "00" NOON "09 0500032B0301 9069"),
          AT_NOON ",read,123,,[…] u[…],,3,no,,1\n" AT_NOON ",read,123,,Hi[…],,3,no,,2\n" },
        { "damaged", RECORDS("01 00 04 038121F3 00 08" NOON "F0 0041", "01 00 06"),
          "EF_SMS record 1: the message runs past the record\n"
          "EF_SMS record 2: it holds a status report or a command, not a message\n" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct snapshot snapshot = { .is_2g = true };
        add_file(&snapshot, PATH_TELECOM "/6F3C", SMS_RECORD_LEN, cases[i].records);
        expect_text(cases[i].name, listing(&snapshot, ACTIVITY_MESSAGES), cases[i].listing);
    }
}

#define ANN_ABROAD "07 91 447700090010 FFFFFFFF FFFF"
#define ANN_AT_HOME "07 81 7007900000F1 FFFFFFFF FFFF"
#define SECRET "03 81 9999 FFFFFFFFFFFFFFFF FFFF"
#define OTHER "03 81 21F3 FFFFFFFFFFFFFFFF FFFF"
#define NO_NUMBER "FFFFFFFFFFFFFFFFFFFFFFFF FFFF"

static struct snapshot card_with_calls(void)
{
    struct snapshot snapshot = { 0 };
    add_file(&snapshot, PATH_DIR, 20, RECORDS("610E 4F0C A0000000871002FFFFFFFF89"));
    add_file(&snapshot, BOOK "/4F30", 12, RECORDS("A808 C0024F3A C5024F09"));
    add_file(&snapshot, BOOK "/4F3A", 17, RECORDS("416E6E" ANN_ABROAD, "537079" SECRET));
    add_file(&snapshot, BOOK "/4F09", 2, RECORDS("0000", "0001"));
    add_file(&snapshot, USIM "/6F80", 31,
             RECORDS("FFFFFF" ANN_AT_HOME "42 50 60 31 00 00 80 00003D 00 000101",
                     "537079" SECRET "42 50 60 11 00 00 80 000000 01 000102",
                     "FFFFFF" NO_NUMBER "42 50 50 90 00 00 FF 000000 01 FFFFFF",
                     "FFFFFF" NO_NUMBER "FFFFFFFFFFFFFF 000000 00 01FFFF"));
    add_file(&snapshot, USIM "/6F81", 30, RECORDS("426FFF" OTHER NOON "000100 000101"));
    add_file(&snapshot, USIM "/6F82", 3, RECORDS("000E10"));
    add_file(&snapshot, PATH_TELECOM "/6F44", 17, RECORDS("537079" SECRET, ""));
    return snapshot;
}

static void calls_are_named_through_links_that_hold(void **state)
{
    (void)state;
    struct snapshot snapshot = card_with_calls();
    expect_text("calls", listing(&snapshot, ACTIVITY_CALLS),
                "2024-05-06T13:00:00+02:00,incoming,Ann,07700900001,61,EF_ICI,1\n"
                "2024-05-06T12:00:00+02:00,outgoing,Bo,123,256,EF_OCI,1\n"
                "2024-05-06T11:00:00+02:00,missed,,9999,0,EF_ICI,2\n"
                "2024-05-05T09:00:00,missed,,,0,EF_ICI,3\n"
                ",dialled,,9999,,EF_LND,1\n");
    json_t *document = activity_json(test_mem, &snapshot, ACTIVITY_CALLS);
    assert_int_equal(json_integer_value(json_object_get(document, "incoming_seconds")), 3600);
    assert_true(json_is_null(json_object_get(document, "outgoing_seconds")));
    json_decref(document);
}

static void damaged_records_are_survived(void **state)
{
    (void)state;
    for (uint64_t round = 0, seed = 5; round < 1500; round++) {
        struct snapshot snapshot = card_with_calls();
        add_file(&snapshot, USIM "/6F3C", 26,
                 RECORDS("03" PART_FROM_123 "00" NOON "09 0500032A0202 4075",
                         "01" PART_FROM_123 "08" NOON "08 0500032A0201 0041"));
        for (size_t count = 0; count < 6; count++) {
            const struct sim_file *file = &snapshot.files.items[snapshot.files.count - 1 - draw(&seed, 5)];
            file->data[draw(&seed, file->record_len * file->record_count)] = (uint8_t)draw(&seed, 256);
        }
        json_t *calls = activity_json(test_mem, &snapshot, ACTIVITY_CALLS);
        json_t *messages = activity_json(test_mem, &snapshot, ACTIVITY_MESSAGES);
        assert_true(json_array_size(json_object_get(calls, "calls")) >= 3);
        assert_true(json_is_array(json_object_get(messages, "messages")));
        json_decref(calls);
        json_decref(messages);
    }
}

/* The lines of a calendar that say what and when. */
static const char *events(struct bytes calendar)
{
    struct buffer out = { .mem = test_mem };
    while (calendar.len > 0) {
        struct bytes line = ascii_take_line(&calendar), rest = line;
        if (ascii_is_among(arena_text(test_mem, ascii_take_until(&rest, ':')),
                           RECORDS("SUMMARY", "DTSTART", "DTSTART;VALUE=DATE", "DURATION", "RRULE")))
            buffer_printf(&out, "%s\n", arena_text(test_mem, line));
    }
    return buffer_text(&out);
}

static void calendars(void **state)
{
    (void)state;
    struct snapshot snapshot = card_with_calls();
    expect_text("calls", events(feed_of_calls(test_mem, &snapshot, 0)),
                "SUMMARY:Call from Ann\nDTSTART:20240506T110000Z\nDURATION:PT1M1S\n"
                "SUMMARY:Call to Bo\nDTSTART:20240506T100000Z\nDURATION:PT4M16S\n"
                "SUMMARY:Missed call from 9999\nDTSTART:20240506T090000Z\n"
                "SUMMARY:Missed call from a withheld number\nDTSTART:20240505T090000\n");
    struct vcard *cards[] = {
        parsed_vcard(V3("FN:Lee\\, "
                        "Ann\r\nBDAY:1950-03-21\r\nitem1.X-ABDATE:2001-06-02\r\nitem1.X-ABLabel:_$!<"
                        "Anniversary>!$_\r\n")),
        parsed_vcard(V4("FN:Bo\r\nBDAY:--0229\r\n")),
        parsed_vcard(V4("FN:Cy\r\nBDAY:1980\r\n")),
    };
    expect_text(
        "birthdays",
        events(feed_of_birthdays(test_mem, "Book", &(struct vcards){ cards, COUNT_OF(cards) }, 0)),
        "SUMMARY:Birthday: Lee\\, Ann (1950)\nDTSTART;VALUE=DATE:19500321\nRRULE:FREQ=YEARLY\n"
        "SUMMARY:Anniversary: Lee\\, Ann (2001)\nDTSTART;VALUE=DATE:20010602\nRRULE:FREQ=YEARLY\n"
        "SUMMARY:Birthday: Bo\nDTSTART;VALUE=DATE:19720229\nRRULE:FREQ=YEARLY;BYMONTHDAY=-1;BYMONTH=2\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_in_every_coding),
        cmocka_unit_test(calls_are_named_through_links_that_hold),
        cmocka_unit_test(damaged_records_are_survived),
        cmocka_unit_test(calendars),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
