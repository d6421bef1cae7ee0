#include <libical/vcc.h>

#include "codec/text/utf8.h"
#include "codec/vcard/convert.h"
#include "codec/vcard/repair.h"
#include "tests/unit/codec/support/vcards.h"

#define NAMED "UID:u\r\nFN:Al\r\nN:;Al;;;\r\n"

static struct repaired_vcard repaired(const char *text)
{
    struct repaired_vcard out = { 0 };
    struct error err;
    expect_ok(vcard_repair(test_mem, bytes_of(text), "spare", &out, &err), &err);
    return out;
}

static void valid_cards_come_back_byte_for_byte(void **state)
{
    (void)state;
    static const char *const cards[] = {
        V3(NAMED "tel;type=\"cell,voice\":+1 2\r\nNOTE;CHARSET=UTF-8:a, b\r\n\t🚕\r\n"),
        V4("UID:u\r\nFN:Al\r\nREV:1\r\nREV:2\r\nPHOTO:data:image/gif;base64,R0lG\r\n") "\r\n",
        V4("UID:u\r\nFN:\r\n"),
        "begin:vcard\nversion:3.0\nuid:u\nfn:Al\nn:Al\nend:vcard",
    };
    for (size_t i = 0; i < COUNT_OF(cards); i++) {
        assert_false(repaired(cards[i]).is_changed);
        expect_text("valid", arena_text(test_mem, repaired(cards[i]).text), cards[i]);
    }
}

static void only_what_is_wrong_is_repaired(void **state)
{
    (void)state;
    static const struct {
        const char *name, *before, *after;
    } cases[] = {
        { "control character", V3(NAMED "note:a\x1B z\r\ntel:1\r\n"), V3(NAMED "NOTE:a z\r\ntel:1\r\n") },
        { "stray byte", V3(NAMED "NOTE;X-A=\xE0:Ren\xE9\r\n"), V3(NAMED "NOTE;X-A=à:René\r\n") },
        { "quoted-printable", V3(NAMED "NOTE;ENCODING=QUOTED-PRINTABLE:=C3=A9=0Ab\r\n"),
          V3(NAMED "NOTE:é\\nb\r\n") },
        { "bare parameter", V3(NAMED "PHOTO;BASE64;GIF:\r\n  R0lG\r\n"),
          V3(NAMED "PHOTO;TYPE=GIF;ENCODING=b:R0lG\r\n") },
        { "base 64 cut short", V2(NAMED "PHOTO;BASE64:R0lGO==\r\n"), V3(NAMED "PHOTO;ENCODING=b:R0lG\r\n") },
        { "blank line", V3(NAMED "TEL:1\r\n\r\nTEL:2\r\r\n"), V3(NAMED "TEL:1\r\nTEL:2\r\n") },
        { "byte order mark and end of file", "\uFEFF" V3(NAMED) "\x1A", V3(NAMED) },
        { "no VERSION", "BEGIN:VCARD\r\n" NAMED "END:VCARD\r\n", V3(NAMED) },
        { "a number alone", V3("TEL:+12\r\n"), V3("TEL:+12\r\nN:;;;;\r\nFN:+12\r\nUID:spare\r\n") },
        { "no N", V3("UID:\r\nFN:Al B Lee\r\n"), V3("UID:spare\r\nFN:Al B Lee\r\nN:Lee;Al B;;;\r\n") },
        { "no N, family name first", V3("UID:u\r\nFN:Lee\\, Al\r\n"),
          V3("UID:u\r\nFN:Lee\\, Al\r\nN:Lee;Al;;;\r\n") },
        { "2.1", V2("N;CHARSET=UTF-8;QUOTED-PRINTABLE:=C3=85s;Al\r\nORG:A, B\\C;D\r\nTEL;PREF;CELL:1\r\n"),
          V3("N:Ås;Al\r\nORG:A\\, B\\\\C;D\r\nTEL;TYPE=CELL,PREF:1\r\nFN:Al Ås\r\nUID:spare\r\n") },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct repaired_vcard out = repaired(cases[i].before);
        assert_true(out.is_changed);
        expect_text(cases[i].name, arena_text(test_mem, out.text), cases[i].after);
        expect_vcard(cases[i].name, out.card, cases[i].after);
    }
}

static const char *const damaged_originals[] = {
    V2("N;CHARSET=SHIFT_JIS;QUOTED-PRINTABLE:=8E=52=\r\n=93c;\r\nPHOTO;BASE64:\r\n R0lG\r\n\r\nGEO:1,2\r\n"),
    V3(NAMED "item1.TEL;TYPE=\"a,b\":1\r\nitem1.X-ABLabel:é\r\nNOTE:a\\n\r\n b\r\nBDAY:1980-03-21\r\n"),
    V4(NAMED "ADR;LABEL=\"a^n\";PREF=1:;;x\r\nPHOTO:data:image/gif;base64,R0lG\r\n"),
};

static struct bytes damaged(uint64_t *seed)
{
    static const char telling[] = "\r\n\t ;:,.=\"\\^\x01\xC3\xFF";
    struct bytes original = bytes_of(damaged_originals[draw(seed, COUNT_OF(damaged_originals))]);
    char *text = arena_text(test_mem, original);
    for (size_t count = 1 + draw(seed, 4); count > 0; count--)
        text[draw(seed, original.len)] = telling[draw(seed, sizeof telling)];
    return (struct bytes){ (const uint8_t *)text, original.len };
}

static void a_repaired_card_is_clean_and_needs_no_more(void **state)
{
    (void)state;
    size_t accepted = 0;
    for (uint64_t round = 0, seed = 7; round < 5000; round++) {
        struct repaired_vcard out;
        struct error err;
        if (!vcard_repair(test_mem, damaged(&seed), "spare", &out, &err))
            continue;
        accepted++;
        const char *text = arena_text(test_mem, out.text);
        assert_true(utf8_is_clean(out.text));
        expect_text("repaired twice", arena_text(test_mem, repaired(text).text), text);
        for (enum vcard_version version = VCARD_2_1; version <= VCARD_4_0; version++)
            parsed_vcard(arena_text(test_mem, vcard_write(vcard_convert(out.card, version))));
    }
    assert_true(accepted > 1000);
}

static void conversion_both_ways(void **state)
{
    (void)state;
#define N "N:;Al;;;\r\n"
    static const char *const alike[][3] = {
        { V2(N "TEL;CELL;PREF:1,2\r\n"), V3(N "TEL;TYPE=CELL,PREF:1,2\r\n"),
          V4(N "TEL;TYPE=CELL;PREF=1:1,2\r\n") },
        { V2(N "NOTE;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=C3=A9, a=0D=0Ab\r\n"),
          V3(N "NOTE:é\\, a\\nb\r\n"), V4(N "NOTE:é\\, a\\nb\r\n") },
        { V2(N "PHOTO;TYPE=GIF;ENCODING=BASE64:\r\n R0lG\r\n\r\n"),
          V3(N "PHOTO;TYPE=GIF;ENCODING=b:R0lG\r\n"), V4(N "PHOTO:data:image/gif;base64,R0lG\r\n") },
        { V2(N "LOGO;VALUE=URL:http://a/b\r\n"), V3(N "LOGO;VALUE=uri:http://a/b\r\n"),
          V4(N "LOGO:http://a/b\r\n") },
        { V2(N "X-ANNIVERSARY:19800321\r\n"), V3(N "X-ANNIVERSARY:1980-03-21\r\n"),
          V4(N "ANNIVERSARY:19800321\r\n") },
        { V2(N "BDAY:16040229\r\n"), V3(N "BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29\r\n"),
          V4(N "BDAY:--0229\r\n") },
        { V2(N "GEO:1.5,-2\r\n"), V3(N "GEO:1.5;-2\r\n"), V4(N "GEO:geo:1.5,-2\r\n") },
        { V2(N "X-ADDRESSBOOKSERVER-KIND:group\r\n"), V3(N "X-ADDRESSBOOKSERVER-KIND:group\r\n"),
          V4(N "KIND:group\r\n") },
    };
    for (size_t i = 0; i < COUNT_OF(alike); i++)
        for (enum vcard_version from = VCARD_2_1; from <= VCARD_4_0; from++)
            for (enum vcard_version to = VCARD_2_1; to <= VCARD_4_0; to++)
                expect_vcard(alike[i][from], vcard_convert(parsed_vcard(alike[i][from]), to), alike[i][to]);
    expect_vcard("3.0 needs N, and has no tel: URIs",
                 vcard_convert(parsed_vcard(V4("FN:Al\r\nTEL;VALUE=uri:tel:+12\r\n")), VCARD_3_0),
                 V3("FN:Al\r\nTEL:+12\r\n" N));
}

/* libicalvcal gives each byte of a value as one wide character. */
static const char *versit_value(VObject *parent, const char *name)
{
    VObject *property = isAPropertyOf(parent, name);
    assert_non_null(property);
    char *bytes = fakeCString(vObjectUStringZValue(property));
    const char *value = arena_strdup(test_mem, bytes);
    deleteStr(bytes);
    return value;
}

static void libicalvcal_reads_our_2_1(void **state)
{
    (void)state;
    const char *name = "Жанна Константиновна Рождественская-Петрова = x";
    struct vcard *card = parsed_vcard(
        V3("N:Lee;Al;;;\r\nTEL;TYPE=CELL,PREF:+12\r\n"
           "PHOTO;ENCODING=b;TYPE=GIF:R0lGODlh\r\nEMAIL;X-ID=0a;X-B=\"c:'\":al@example.org\r\n"));
    vcard_add(card, "FN", name);
    struct bytes text = vcard_write(vcard_convert(card, VCARD_2_1));
    VObject *read = Parse_MIME((const char *)text.data, text.len);
    assert_non_null(read);
    expect_text("FN", versit_value(read, VCFullNameProp), name);
    expect_text("N", versit_value(isAPropertyOf(read, VCNameProp), VCFamilyNameProp), "Lee");
    expect_text("TEL", versit_value(read, VCTelephoneProp), "+12");
    expect_text("EMAIL", versit_value(read, VCEmailAddressProp), "al@example.org");
    assert_non_null(isAPropertyOf(isAPropertyOf(read, VCTelephoneProp), VCCellularProp));
    cleanVObject(read);
    cleanStrTbl();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(valid_cards_come_back_byte_for_byte),
        cmocka_unit_test(only_what_is_wrong_is_repaired),
        cmocka_unit_test(a_repaired_card_is_clean_and_needs_no_more),
        cmocka_unit_test(conversion_both_ways),
        cmocka_unit_test(libicalvcal_reads_our_2_1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
