/* Alpha fields and names. The bytes are from TS 102 221 Annex A, real cards and other projects' test suites.
 */
#include "tests/unit/support/check.h"

#include <string.h>

#include "codec/sim/alpha.h"
#include "codec/sim/gsm.h"
#include "codec/sim/name.h"
#include "codec/text/utf8.h"

static const struct {
    const char *name, *field, *text; /* NULL: it does not decode */
} decodings[] = {
    { "GSM", "6f466f6e6fffff", "oFono" },
    { "blank", "ffffffffff", "" },
    { "form 80", "80006f006e006f", "ono" },
    { "form 80 in a field of even length", "80006f006e006fffffff", "ono" },
    { "form 81 without a window", "8103006f6e6fff", "ono" },
    { "form 81: FF within the count is a character", "8105135395a6a6ffff", "Sকদদ৿" },
    { "form 81, mixed", "810508b3b4b55354ffffff", "гдеST" },
    { "form 82", "820505302d82d32d31", "-Բփ-1" },
    { "form 82 into the surrogates", "8205d8002db3b42d31", NULL },
    { "form 81 with GSM accents", "810a01566fec6365204de0696cffffff", "Voìce Màil" },
    { "form 81, Thai", "81031c9cb5c6", "ผีๆ" },
    { "form 82, Chinese", "82036700dcdc31", "杜杜1" },
    { "\"@\" is 00", "616e6e006578616d706c652e6f7267ff", "ann@example.org" },
    { "an ASCII \"@\" is another character", "616e6e406578616d706c652e6f7267ff", "ann¡example.org" },
    { "underscore and dollar", "61116202ff", "a_b$" },
    { "the extension table", "1b3c351b651b3eff", "[5€]" },
    { "an umlaut", "4d7e6c6c6572ff", "Müller" },
    { "form 80: one FF is not the end", "8004ff0410ffff", "ӿА" },
    { "a count beyond the field", "810908b3b4", NULL },
    { "filled with 00", "00000000", "" },
    { "no field at all", "", "" },
    { "two escapes show as a space", "411b1b42", "A B" },
    { "an unknown escape shows its second septet", "1b41", "A" },
    { "a surrogate pair, as Android writes", "80d83dde95ff", "🚕" },
    { "a lone surrogate", "80d83d0041", NULL },
    { "Latin-1 is no GSM", "4dfc6cff", NULL },
    { "an unknown form", "830102", NULL },
};

static void fields_decode(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(decodings); i++) {
        const char *text = "(invalid)";
        alpha_decode(test_mem, hex(decodings[i].field), &text);
        expect_text(decodings[i].name, text, decodings[i].text ? decodings[i].text : "(invalid)");
    }
}

static void text_takes_the_form_that_holds_most(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        size_t size;
        const char *field; /* "": it does not fit */
    } cases[] = {
        { "Müller", 7, "4d7e6c6c6572ff" },
        { "[5€]", 7, "1b3c351b651b3e" },
        { "[5€]", 6, "" },
        { "гдеST", 9, "810508b3b4b55354ff" },
        { "гдеST", 7, "" },
        { "ÿĀ", 6, "820200ff8081" },
        { "李明", 6, "80674e660eff" },
        { "한", 5, "8201d55c80" },
        { "한", 3, "80d55c" },
        { "🚕", 20, "" },
        { "", 2, "ffff" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bytes field = { 0 };
        alpha_encode(test_mem, cases[i].text, cases[i].size, &field);
        expect_hex(cases[i].text, field, cases[i].field);
    }
}

static void names_are_cleaned_and_cut_between_characters(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t size;
        unsigned ordinal;
        const char *stored;
    } cases[] = {
        { "Mu\xCC\x88ller", 6, 1, "Müller" }, { " Mö \t Taxi 🚕", 14, 1, "Mö Taxi" },
        { "Anna Maria", 5, 1, "Anna" },       { "ab€", 3, 1, "ab" },
        { "Александра", 8, 1, "Алекс" },      { "Christopher 李", 8, 1, "Christop" },
        { "Christopher", 8, 2, "Christ#2" },  { "Chris", 8, 2, "Chris" },
        { "Ann\u00A0Li", 6, 1, "Ann Li" },    { "कखकि", 6, 1, "कख" },
        { "\uFAD5 Lee", 6, 1, "Lee" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *clean = name_clean(test_mem, cases[i].name);
        expect_text(cases[i].name, name_shorten(test_mem, clean, cases[i].size, cases[i].ordinal),
                    cases[i].stored);
        assert_true(name_stands_for(test_mem, cases[i].stored, cases[i].name, cases[i].size));
    }
    assert_false(name_stands_for(test_mem, "Ann", "Anna", 14));
}

static void any_cut_name_fits_and_reads_back(void **state)
{
    (void)state;
    static const uint32_t scripts[] = { 0x20,  0x41,   0xC0,   0x391,  0x410,  0x47F,
                                        0x5D0, 0x20A0, 0x4E00, 0xAC00, 0x1F600 };
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        struct buffer name = { .mem = test_mem };
        uint32_t two[] = { scripts[draw(&seed, COUNT_OF(scripts))], scripts[draw(&seed, COUNT_OF(scripts))] };
        for (size_t left = draw(&seed, 20); left > 0; left--)
            utf8_add(&name, two[draw(&seed, 2)] + (uint32_t)draw(&seed, 32));
        size_t size = draw(&seed, 24);
        const char *cut = name_shorten(test_mem, name_clean(test_mem, buffer_text(&name)), size, 1),
                   *read = NULL;
        struct bytes field;
        assert_true(alpha_encode(test_mem, cut, size, &field) && alpha_decode(test_mem, field, &read));
        assert_int_equal(field.len, size);
        if (strspn(cut, "@") < size) /* a field full of "@" is taken for blank */
            expect_text(buffer_text(&name), read, cut);
    }
}

static void packed_septets_spread_out(void **state)
{
    (void)state;
    expect_text("hellohello", gsm_decode(test_mem, gsm_unpack(test_mem, hex("e8329bfd4697d9ec37"), 10)),
                "hellohello");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_decode),
        cmocka_unit_test(text_takes_the_form_that_holds_most),
        cmocka_unit_test(names_are_cleaned_and_cut_between_characters),
        cmocka_unit_test(any_cut_name_fits_and_reads_back),
        cmocka_unit_test(packed_septets_spread_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
