#include "base/buffer.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/stream.h"
#include "tests/unit/codec/support/vcards.h"

static const char *joined(struct strings strings)
{
    return strings_join(test_mem, &strings, "|");
}

static void values_are_decoded(void **state)
{
    (void)state;
    static const struct {
        const char *name, *card, *note;
    } cases[] = {
        { "escapes", V3("NOTE:a\\,b\\;c\\\\n\\Nd\\:e\\x\r\n"), "a,b;c\\n\nd:e\\x" },
        { "folded inside a character", V4("NOTE:\xC3\r\n\t\xA9 \r\n  x\r\n"), "é  x" },
        { "folded name", V3("NO\r\n TE;X-A=\"b:\r\n c\":d\r\n"), "d" },
        { "2.1 keeps the space of a fold", V2("NOTE:a\r\n b\\n\r\n"), "a b\\n" },
        { "soft breaks", V2("NOTE;QUOTED-PRINTABLE:J=C3=\r\n=B6rn=0D=0A=\r\nTEL:1\r\n"), "Jörn\nTEL:1" },
        { "soft break before a blank line", V2("NOTE;ENCODING=QUOTED-PRINTABLE:a=\r\n\r\nFN:b\r\n"), "a" },
        { "soft break before END", V2("NOTE;ENCODING=QUOTED-PRINTABLE:a=\r\n"), "a" },
        { "UTF-7", V2("NOTE;CHARSET=UTF-7:M+APw-ller\r\n"), "Müller" },
        { "code page", V2("NOTE;CHARSET=windows-1251:\xC6\xE0\xED\r\n"), "Жан" },
        { "code page, quoted", V2("NOTE;CHARSET=KOI8-R;QUOTED-PRINTABLE:=F6=C1=CE\r\n"), "Жан" },
        { "code page of a file saved again", V2("NOTE;CHARSET=windows-1252:René\r\n"), "René" },
        { "unknown code page", V2("NOTE;CHARSET=x-none:Ren\xE9\r\n"), "René" },
        { "unescaped line break", V3("NOTE:ring\r\ntwice, then wait\r\nFN:b\r\n"), "ring\ntwice, then wait" },
        { "unindented base 64", V2("NOTE;BASE64:\r\nZm9v\r\n  YmFy\r\n\r\nFN:b\r\n"), "Zm9vYmFy" },
        { "lower case, CR alone", "begin:vcard\rnote:a\r b\rend:vcard", "ab" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vcard *card = parsed_vcard(cases[i].card);
        expect_text(cases[i].name, vcard_text(vcard_find(card, "NOTE")), cases[i].note);
        expect_vcard(cases[i].name, card, cases[i].card);
    }
}

static void lists_and_components(void **state)
{
    (void)state;
    struct vcard *card = parsed_vcard(V3("CATEGORIES:a\\,b, c,,d\\\\,e\r\nN:O\\;N;Ann;;Dr.\r\n"));
    expect_text("list", joined(vcard_list(vcard_find(card, "CATEGORIES"))), "a,b|c|d\\|e");
    expect_text("components", joined(vcard_components(vcard_find(card, "N"))), "O;N|Ann||Dr.");
    expect_text("absent", vcard_component(vcard_find(card, "N"), VCARD_SUFFIX), "");
}

static void types_in_every_spelling(void **state)
{
    (void)state;
    static const struct {
        const char *card;
        unsigned pref;
    } cases[] = {
        { V2("TEL;WORK;VOICE;PREF:1\r\n"), 1 },
        { V3("TEL;TYPE=work,voice:1\r\n"), 0 },
        { V3("TEL;type=WORK;type=pref;type=VOICE:1\r\n"), 1 },
        { V4("TEL;TYPE=\"work,voice\";PREF=2:1\r\n"), 2 },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct vcard_property *tel = vcard_find(parsed_vcard(cases[i].card), "TEL");
        expect_text(cases[i].card, joined(vcard_types(tel)), "WORK|VOICE");
        assert_true(vcard_has_type(tel, "Work") && !vcard_has_type(tel, "HOME"));
        assert_int_equal(vcard_pref(tel), cases[i].pref);
    }
    const struct vcard_property *adr = vcard_find(parsed_vcard(V4("ADR;LABEL=\"a^n^'b^';:^x\":\r\n")), "ADR");
    expect_text("carets", vcard_param(adr, "LABEL"), "a\n\"b\";:^x");
}

static void faults_are_named(void **state)
{
    (void)state;
    static const struct {
        const char *card, *error;
    } cases[] = {
        { "", "not a vCard: it does not start with BEGIN:VCARD" },
        { "BEGIN:VCARD\r\nFN:a\r\n", "the vCard has no END:VCARD line; it may be cut short" },
        { V3("TEL:1\r\n234\r\n"), "line 4 of the vCard is not of the form NAME:value" },
        { V3("END;ENCODING=QUOTED-PRINTABLE:VCARD\r\nTEL:1\r\n"), "the vCard has a property named END" },
        { V3("item1.BEGIN:VCARD\r\n"), "the vCard has a property named BEGIN" },
        { V3("") V3(""), "there is more than one vCard" },
        { VCARD_TEXT("5.0", ""), "the vCard's VERSION is not 2.1, 3.0 or 4.0" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vcard *card;
        struct error err;
        assert_false(vcard_parse(test_mem, bytes_of(cases[i].card), &card, &err));
        expect_text(cases[i].card, err.text, cases[i].error);
    }
}

static void limits_are_refused(void **state)
{
    (void)state;
    static const struct {
        const char *start, *piece;
        size_t count;
    } cases[] = { { "", "A:\r\n", VCARD_MAX_PROPERTIES }, { "A", ";b", VCARD_MAX_PARAM_BYTES / 2 + 1 } };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer text = { .mem = test_mem };
        buffer_printf(&text, "BEGIN:VCARD\r\n%s", cases[i].start);
        for (size_t count = 0; count < cases[i].count; count++)
            buffer_add_text(&text, cases[i].piece);
        buffer_add_text(&text, "c:\r\nEND:VCARD\r\n");
        struct vcard *card;
        struct error err;
        assert_false(vcard_parse(test_mem, buffer_bytes(&text), &card, &err));
        assert_int_equal(err.kind, ERROR_TOO_LARGE);
    }
}

static void an_edit_leaves_other_bytes_alone(void **state)
{
    (void)state;
    struct vcard *card =
        parsed_vcard(V3("note:fol\r\n ded\r\nn:Doe;Jo;Al,Ed\r\nTEL;type=CELL;type=pref:1\r\n"));
    vcard_set_text(vcard_find(card, "TEL"), "2");
    vcard_set_component(vcard_find(card, "N"), VCARD_GIVEN, "A;\nB");
    expect_vcard("edited", card,
                 V3("note:fol\r\n ded\r\nN:Doe;A\\;\\nB;Al,Ed;;\r\nTEL;type=CELL;type=pref:2\r\n"));

    card = parsed_vcard("BEGIN:VCARD\nEND:VCARD");
    vcard_set_raw(vcard_add(card, "URL", ""), "a,b\r\nEND:VCARD");
    expect_vcard("a value cannot start a line", card, "BEGIN:VCARD\nURL:a,b\\nEND:VCARD\nEND:VCARD");
}

static void preference_and_types_follow_the_version(void **state)
{
    (void)state;
    static const struct {
        const char *before, *preferred, *retyped;
    } cases[] = {
        { V2("TEL;CELL:1\r\n"), V2("TEL;CELL;PREF:1\r\n"), V2("TEL;HOME;PREF:1\r\n") },
        { V3("TEL;TYPE=CELL:1\r\n"), V3("TEL;TYPE=CELL,PREF:1\r\n"), V3("TEL;TYPE=HOME,PREF:1\r\n") },
        { V4("TEL;TYPE=cell:1\r\n"), V4("TEL;TYPE=cell;PREF=1:1\r\n"), V4("TEL;PREF=1;TYPE=HOME:1\r\n") },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vcard *card = parsed_vcard(cases[i].before);
        vcard_set_pref(card->last, true);
        expect_vcard("preferred", card, cases[i].preferred);
        vcard_set_pref(card->last, false);
        expect_vcard("no longer", card, cases[i].before);
        vcard_set_pref(card->last, true);
        vcard_set_types(card->last, &(struct strings){ .items = (const char *[]){ "HOME" }, .count = 1 });
        expect_vcard("retyped", card, cases[i].retyped);
    }
}

static void labels_go_with_their_property(void **state)
{
    (void)state;
    struct vcard *card = parsed_vcard(V3("item1.TEL:1\r\nITEM1.X-ABLabel:_$!<Mobile>!$_\r\nTEL:2\r\n"));
    struct vcard_property *first = vcard_find(card, "TEL"), *second = vcard_find_next(first);
    expect_text("built in", vcard_label(first), "Mobile");
    assert_null(vcard_label(second));
    vcard_set_label(second, "Boat");
    vcard_remove(first);
    expect_vcard("one removed", card, V3("item2.TEL:2\r\nitem2.X-ABLabel:Boat\r\n"));
    VCARD_FOR_EACH (tel, card, "TEL")
        vcard_remove(tel);
    expect_vcard("both removed", card, V3(""));

    card = parsed_vcard(V3("a.TEL:1\r\na.X-ABLabel:Boat\r\na.EMAIL:x\r\n"));
    vcard_remove(vcard_find(card, "TEL"));
    expect_vcard("a shared label stays", card, V3("a.X-ABLabel:Boat\r\na.EMAIL:x\r\n"));
}

static const char *random_text(uint64_t *seed)
{
    static const char *const pieces[] = {
        "a", " ", "\t", "\n", ",", ";", ":", "=", "\"", "n", "é", "山", "🚕"
    };
    struct buffer text = { .mem = test_mem };
    for (size_t len = draw(seed, 120); len > 0; len--)
        buffer_add_text(&text, pieces[draw(seed, COUNT_OF(pieces))]);
    return buffer_text(&text);
}

static void any_text_survives_writing_and_reading(void **state)
{
    (void)state;
    static const char *const empty_cards[] = { V2(""), V3(""), V4("") };
    for (uint64_t round = 1, seed = 1; round <= 600; round++) {
        struct vcard *card = parsed_vcard(empty_cards[round % COUNT_OF(empty_cards)]);
        const char *note = random_text(&seed), *given = random_text(&seed);
        vcard_add(card, "NOTE", note);
        vcard_set_component(vcard_add(card, "N", ""), VCARD_GIVEN, given);
        struct bytes written = vcard_write(card);
        card = parsed_vcard(arena_text(test_mem, written));
        expect_text("NOTE", vcard_text(vcard_find(card, "NOTE")), note);
        expect_text("N", vcard_component(vcard_find(card, "N"), VCARD_GIVEN), given);
        while (written.len > 0) {
            struct bytes line = ascii_take_line(&written);
            assert_true(utf8_is_clean(line) && line.len <= 76);
        }
    }
}

static void display_names(void **state)
{
    (void)state;
    static const struct {
        const char *card, *given_first, *family_first;
    } cases[] = {
        { V3("FN: Dr Ann Lee \r\nN:Lee;Ann;;Dr;\r\n"), "Dr Ann Lee", "Lee Ann" },
        { V3("FN:\r\nN:Lee;Ann;Bo;;\r\n"), "Ann Bo Lee", "Lee Ann Bo" },
        { V3("FN:Mum\\nhome\r\nN:;Mum;;;\r\n"), "Mum home", "Mum home" },
        { V3("TEL:1\r\nORG:Acme;Sales\r\n"), "Acme", "Acme" },
        { V4("TEL:\r\nTEL;VALUE=uri:tel:+12\r\n"), "+12", "+12" },
        { V3(""), "", "" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct vcard *card = parsed_vcard(cases[i].card);
        expect_text(cases[i].card, vcard_display_name(card, NAME_GIVEN_FIRST), cases[i].given_first);
        expect_text(cases[i].card, vcard_display_name(card, NAME_FAMILY_FIRST), cases[i].family_first);
    }
}

static void a_name_follows_the_last_dot(void **state)
{
    (void)state;
    const struct vcard *card = parsed_vcard(V2("a.b.TEL:1\r\nitem1.X-A.B:2\r\n"));
    expect_text("nested groups", vcard_find(card, "TEL")->group, "a.b");
    expect_text("after an extension", card->last->name, "B");
}

static void groups_in_both_forms(void **state)
{
    (void)state;
    const struct vcard *apple =
        parsed_vcard(V3("X-ADDRESSBOOKSERVER-KIND:group\r\nX-ADDRESSBOOKSERVER-MEMBER:urn:uuid:a\r\n"));
    const struct vcard *standard = parsed_vcard(V4("KIND:Group\r\nMEMBER:urn:uuid:a\r\nMEMBER:b\r\n"));
    assert_true(vcard_is_group(apple) && vcard_is_group(standard));
    assert_false(vcard_is_group(parsed_vcard(V4("KIND:org\r\n"))));
    expect_text("Apple", joined(vcard_members(apple)), "a");
    expect_text("4.0", joined(vcard_members(standard)), "a|b");
}

static void a_stream_is_split_around_its_faults(void **state)
{
    (void)state;
    static const char stream[] =
        "From: me\r\n\r\n" V3("") "\r\nBEGIN:VCARD\r\nFN:cut\r\n" V2("AGENT:\r\n" V2(""));
    struct vcard_pieces pieces = vcard_split(test_mem, bytes_of(stream));
    struct strings found = { 0 };
    LIST_FOR_EACH (const struct vcard_piece, piece, &pieces)
        strings_add(test_mem, &found,
                    arena_printf(test_mem, "%s %zu", piece->is_card ? "card" : "text", piece->line));
    expect_text("pieces", joined(found), "text 1|card 3|card 7|card 9");
    const struct vcard *nesting = parsed_vcard(arena_text(test_mem, pieces.items[3].text));
    expect_text("agent", vcard_text(vcard_find(nesting, "AGENT")), "\nBEGIN:VCARD\nVERSION:2.1\nEND:VCARD");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_decoded),
        cmocka_unit_test(lists_and_components),
        cmocka_unit_test(types_in_every_spelling),
        cmocka_unit_test(faults_are_named),
        cmocka_unit_test(limits_are_refused),
        cmocka_unit_test(an_edit_leaves_other_bytes_alone),
        cmocka_unit_test(preference_and_types_follow_the_version),
        cmocka_unit_test(labels_go_with_their_property),
        cmocka_unit_test(any_text_survives_writing_and_reading),
        cmocka_unit_test(display_names),
        cmocka_unit_test(a_name_follows_the_last_dot),
        cmocka_unit_test(groups_in_both_forms),
        cmocka_unit_test(a_stream_is_split_around_its_faults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
