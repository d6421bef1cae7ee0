/* Dialling-number records, from real cards, TS 31.121 and other projects' test suites. */
#include "tests/unit/support/phonebooks.h"

#include <string.h>

#include "codec/sim/number.h"

static const struct {
    const char *row, *record, *name, *number, *extensions;
} records[] = {
    { "international", "536572762e436c692e45737465726fffffff0791934329001009ffffffffffff", "Serv.Cli.Estero",
      "+393492000190" },
    { "unknown type", "50726f6d6f202620696e666f73696dffffff04812470f0ffffffffffffffffff", "Promo & infosim",
      "42070" },
    { "a service code", "4b6f6e746f2d41626672616765ffffff04811a10fbffffffffffffffffff", "Konto-Abfrage",
      "*101#" },
    { "a name that fills its field", "414441432050616e6e656e68696c66650481222222ffffffffffffffffff",
      "ADAC Pannenhilfe", "222222" },
    { "an underscore", "4141114d65696e65204e756d6d6572ff07912120550501f0ffffffffffff", "AA_Meine Nummer",
      "+12025550100" },
    { "unused, with length 00", "ffffffffffffffffffffffffffffffffff00ffffffffffffffffffffffffff", "", "" },
    { "no name", "ffffffffffffffffffffffffffffffffff04812952f0ffffffffffffffffff", "", "92250" },
    { "written at the wrong offset", "ff0791942143658709ffffffffffffffffffffffffffffffffffffffffffffffffff",
      "", "" },
    { "voice mail", "566f696365204d61696c07918150367742f3ffffffffffff", "Voice Mail", "+18056377243" },
    { "TON/NPI FF", "566f696365204d61696c07ff8150367742f3ffffffffffff", "Voice Mail", "18056377243" },
    { "length above 11", "566f696365204d61696c0f918150367742f3ffffffffffff", "Voice Mail", "" },
    { "length 00", "566f696365204d61696c00918150367742f3ffffffffffff", "Voice Mail", "" },
    { "the first digit ends it", "566f696365204d61696c0291ff50367742f3ffffffffffff", "Voice Mail", "" },
    { "digits beyond the length", "566f696365204d61696c0291f150367742f3ffffffffffff", "Voice Mail", "+1" },
    { "one extension record", "4164676a6dffffffffffffffffffffff0b918188551512c221436587ff01", "Adgjm",
      "+18885551212,12345678901234567890", "0206092143658709ffffffffff" },
    { "a subaddress adds no digits", "4164676a6dffffffffffffffffffffff0b918188551512c221436587ff01", "Adgjm",
      "+18885551212,12345678", "0106092143658709ffffffffff" },
    { "an extension count of 0B", "4164676a6dffffffffffffffffffffff0b918188551512c221436587ff01", "Adgjm",
      "+18885551212,12345678", "020b092143658709ffffffffff" },
    { "TS 31.121 8.1.1",
      "4142434445464748494a4b4c4d4e4f505152535455565758595a414243444546038121f3ffffffffffffffff"
      "ffff",
      "ABCDEFGHIJKLMNOPQRSTUVWXYZABCDEF", "123" },
    { "two chained records", "4cff0b8121436587092143658709ff01", "L",
      "1234567890123456789012345678901234567890123", "020a2143658709214365870902020221f3ffffffffffffffffff" },
    { "wild digit and pause", "57ff0481214ddcffffffffffffffffff", "W", "12?4,?" },
    { "a chain that loops", "41 0281 21ffffffffffffffffff ff01", "A", "1234", "020143ffffffffffffffffff01" },
    { "extension 00 is none", "41 0281 21ffffffffffffffffff ff00", "A", "12" },
    { "length 01", "41 0181 ffffffffffffffffffff ffff", "A", "" },
    { "the reserved digit", "41 0281 e1ffffffffffffffffff ffff", "A", "1e" },
};

static void add_records(struct snapshot *card, const char *path, struct bytes content, size_t record_len)
{
    if (content.len > 0)
        memcpy(card_add_file(card, path, record_len, content.len / record_len)->data, content.data,
               content.len);
}

static void records_decode(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        struct snapshot card = { .is_2g = true };
        add_records(&card, PATH_TELECOM "/6F3A", hex(records[i].record), hex(records[i].record).len);
        add_records(&card, PATH_TELECOM "/6F4A", hex(records[i].extensions), EXTENSION_LEN);
        const struct entry *entry = &card_edit(&card, "")->book->slots.items[0].entry;
        expect_text(records[i].row, entry_value(entry, FIELD_NAME), records[i].name);
        expect_text(records[i].row, entry_value(entry, FIELD_NUMBER), records[i].number);
    }
}

static void numbers_encode_and_keep_their_attributes(void **state)
{
    (void)state;
    static const struct {
        const char *number, *old, *field;
    } cases[] = {
        { "123", "", "0381 21f3ffffffffffffffff ffff" },
        { "+393492000190", "", "0791 934329001009ffffffff ffff" },
        { "*101#", "", "0481 1a10fbffffffffffffff ffff" },
        { "12?4,?", "", "0481 214ddcffffffffffffff ffff" },
        { "", "", "ffff ffffffffffffffffffff ffff" },
        { "34", "02a9 21ffffffffffffffffff 03ff", "02a9 43ffffffffffffffffff 03ff" },
        { "+34", "02a9 21ffffffffffffffffff 03ff", "0299 43ffffffffffffffffff 03ff" },
        { "34", "0291 21ffffffffffffffffff ffff", "0281 43ffffffffffffffffff ffff" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct number old = number_decode(test_mem, hex(cases[i].old), NULL);
        expect_hex(cases[i].number, number_encode(test_mem, cases[i].number, &old, NO_RECORD),
                   cases[i].field);
    }
    assert_false(number_is_valid("+") || number_is_valid("1+2") || number_is_valid("1800FLOWERS"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_decode),
        cmocka_unit_test(numbers_encode_and_keep_their_attributes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
