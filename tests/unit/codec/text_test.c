#include "codec/text/ascii.h"
#include "codec/text/base64.h"
#include "codec/text/charset.h"
#include "codec/text/date.h"
#include "codec/text/utf8.h"
#include "tests/unit/support/check.h"

static void repair_gives_clean_text(void **state)
{
    (void)state;
    static const struct {
        const char *name, *bytes, *text;
        bool is_valid;
    } cases[] = {
        { "four-byte character", "41 F09F9A95", "A🚕", true },
        { "tab and line ends stay", "09 0D 0A", "\t\r\n", true },
        { "NUL, escape, DEL and C1 go", "41 00 1B 7F C285 42", "AB", true },
        { "U+FFFF is not for XML", "EFBFBF", "", true },
        { "Latin-1 beside UTF-8", "E9 C3A9", "éé", false },
        { "Windows-1252", "80 92 81", "€’", false },
        { "overlong slash", "C0AF", "À¯", false },
        { "surrogate", "EDA080", "í\u00A0€", false },
        { "cut short", "41 E282", "Aâ‚", false },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_text(cases[i].name, utf8_repair(test_mem, hex(cases[i].bytes)), cases[i].text);
        assert_int_equal(utf8_is_valid(hex(cases[i].bytes)), cases[i].is_valid);
        assert_true(utf8_is_clean(bytes_of(cases[i].text)));
    }
}

static void text_is_cut_and_trimmed_between_characters(void **state)
{
    (void)state;
    expect_hex("inside a character", utf8_prefix(bytes_of("aЖ€"), 5), "61 D096");
    expect_hex("at its end", utf8_prefix(bytes_of("aЖ€"), 6), "61 D096 E282AC");
    expect_hex("spaces of every kind", utf8_trim(bytes_of("\uFEFF\u00A0 à à\t\u200B")), "C3A0 20 C3A0");
    expect_hex("nothing else", utf8_trim(bytes_of(" \u3000")), "");
}

static void forms_for_comparing(void **state)
{
    (void)state;
    expect_text("composed", utf8_nfc(test_mem, "Rene\u0301"), "René");
    expect_text("folded", utf8_fold(test_mem, "STRAßE É"), "strasse e\u0301");
    expect_text("for searching", utf8_search_key(test_mem, "Åke ЖАН"), "ake жан");
    expect_text("ill-formed", utf8_nfc(test_mem, "Ren\xE9"), "René");
}

static void every_line_end_ends_one_line(void **state)
{
    (void)state;
    struct bytes rest = bytes_of("a\r\nb\nc\rd\r\r\ne");
    for (const char *letter = "abcde"; *letter; letter++)
        assert_true(bytes_equal(ascii_take_line(&rest), bytes_slice(bytes_of(letter), 0, 1)));
    assert_int_equal(rest.len, 0);
}

static void character_sets(void **state)
{
    (void)state;
    static const struct {
        const char *charset, *bytes, *text;
    } cases[] = {
        { "windows-1251", "C6E0ED", "Жан" }, { "Shift_JIS", "8E52 9363", "山田" },
        { "ISO-8859-1", "E9 80", "é€" },     { "UTF-16LE", "3DD8 95DE", "🚕" },
        { "windows-1255", "E3EF", "דן" },
    };
    struct error err;
    struct bytes text;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_ok(charset_to_utf8(test_mem, cases[i].charset, hex(cases[i].bytes), &text, &err), &err);
        expect_text(cases[i].charset, arena_text(test_mem, text), cases[i].text);
    }
    assert_false(charset_to_utf8(test_mem, "klingon", hex("41"), &text, &err));
    assert_int_equal(err.kind, ERROR_UNSUPPORTED);
    assert_false(charset_to_utf8(test_mem, "UTF-16LE", hex("4100 42"), &text, &err));
    expect_text("cut short", err.text, "byte 3 is not valid in UTF-16LE");
}

static void base64_vectors_of_rfc_4648(void **state)
{
    (void)state;
    static const char *const encoded[] = { "", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy" };
    struct bytes decoded;
    for (size_t len = 0; len < COUNT_OF(encoded); len++) {
        struct bytes plain = bytes_slice(bytes_of("foobar"), 0, len);
        expect_text(encoded[len], base64_encode(test_mem, plain), encoded[len]);
        assert_true(base64_decode(test_mem, bytes_of(encoded[len]), &decoded) && bytes_equal(decoded, plain));
    }
    assert_true(base64_decode(test_mem, bytes_of("+/\r\n 8"), &decoded));
    expect_hex("folded, without padding", decoded, "FBFF");
    assert_false(base64_decode(test_mem, bytes_of("Zm9*"), &decoded));
    assert_false(base64_decode(test_mem, bytes_of("Zg==Zg"), &decoded));
    assert_false(base64_decode(test_mem, bytes_of("Zm9vY"), &decoded));
}

static void dates(void **state)
{
    (void)state;
    static const struct {
        const char *written, *date;
    } cases[] = {
        { "19800321", "1980-03-21" }, { "1980-03-21T00:00:00Z", "1980-03-21" },
        { "--0229", "--02-29" },      { "2000-02-29", "2000-02-29" },
        { "1900-02-29", "none" },     { "1980-13-01", "none" },
        { "1980", "none" },           { "198003211", "none" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct date date;
        bool ok = date_parse(bytes_of(cases[i].written), &date);
        expect_text(cases[i].written, ok ? date_format(test_mem, date, DATE_EXTENDED) : "none",
                    cases[i].date);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repair_gives_clean_text),
        cmocka_unit_test(text_is_cut_and_trimmed_between_characters),
        cmocka_unit_test(forms_for_comparing),
        cmocka_unit_test(every_line_end_ends_one_line),
        cmocka_unit_test(character_sets),
        cmocka_unit_test(base64_vectors_of_rfc_4648),
        cmocka_unit_test(dates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
