#include "codec/vcard/json.h"
#include "tests/unit/codec/support/vcards.h"

#define ANN "FN:Ann Lee\r\nN:Lee;Ann;;;\r\n"

/* The tables write JSON with single quotes. */
static json_t *parsed_json(const char *text)
{
    char *copy = arena_strdup(test_mem, text);
    for (char *at = copy; *at; at++)
        *at = (char)(*at == '\'' ? '"' : *at);
    json_t *value = json_loads(copy, 0, NULL);
    assert_non_null(value);
    return value;
}

static const char full_card[] =
    V3("UID:u\r\nfn:Dr Ann Lee\r\nN:Lee;Ann;;Dr\r\nNICKNAME:Annie\r\nNICKNAME:A\\,L\r\n"
       "TEL;type=WORK;type=FAX;type=VOICE:1\r\nitem1.TEL;TYPE=pref:tel:+2\r\nitem1.X-ABLabel:Boat\r\nTEL:\r\n"
       "EMAIL;TYPE=INTERNET:a@example.org\r\nORG:Acme;Sales;East\r\nADR;TYPE=HOME:PO 1;;1 Quay;Ely\r\n"
       "BDAY;X-APPLE-OMIT-YEAR=1604:1604-03-21\r\nX-MS-ANNIVERSARY:2001\r\nNOTE:a\\nb\r\nPHOTO;ENCODING=b:"
       "R0lG\r\n");

static void a_card_reads_as_plain_values(void **state)
{
    (void)state;
    json_t *got = vcard_to_json(parsed_vcard(full_card));
    json_t *wanted = parsed_json(
        "{'uid': 'u', 'name': 'Dr Ann Lee', 'prefix': 'Dr', 'given_name': 'Ann', 'additional_name': '',"
        " 'family_name': 'Lee', 'suffix': '', 'nicknames': ['Annie', 'A,L'],"
        " 'numbers': [{'value': '1', 'label': 'work fax', 'preferred': false},"
        "             {'value': '+2', 'label': 'Boat', 'preferred': true}],"
        " 'emails': [{'value': 'a@example.org', 'label': '', 'preferred': false}], 'uris': [], 'groups': [],"
        " 'organization': 'Acme', 'department': 'Sales', 'title': '', 'urls': [],"
        " 'addresses': [{'street': '1 Quay', 'city': 'Ely', 'region': '', 'postal_code': '', 'country': '',"
        "                'label': 'home', 'preferred': false}],"
        " 'birthday': '--03-21', 'anniversary': '2001', 'note': 'a\\nb'}");
    assert_true(json_equal(got, wanted));
    json_decref(got);
    json_decref(wanted);
}

static void sending_back_what_was_read_changes_no_byte(void **state)
{
    (void)state;
    struct vcard *card = parsed_vcard(full_card);
    json_t *read = vcard_to_json(card);
    struct error err;
    expect_ok(vcard_patch_json(card, read, &err), &err);
    expect_vcard("unchanged", card, full_card);
    json_decref(read);
}

static void a_patch_changes_only_what_it_names(void **state)
{
    (void)state;
    static const struct {
        const char *before, *patch, *after;
    } cases[] = {
        { V3(""),
          "{'name': 'Ann Lee', 'numbers': ['+1', {'value': '2', 'label': 'Mobile', 'preferred': true}]}",
          V3("FN:Ann Lee\r\nTEL:+1\r\nTEL;TYPE=CELL,PREF:2\r\nN:Lee;Ann;;;\r\n") },
        { V3(ANN), "{'family_name': 'Roe'}", V3("FN:Ann Roe\r\nN:Roe;Ann;;;\r\n") },
        { V3(ANN), "{'name': 'Bo Roe', 'given_name': 'Ann'}", V3("FN:Bo Roe\r\nN:Roe;Bo;;;\r\n") },
        { V3("FN:Mum\r\nN:Lee;Ann\r\n"), "{'name': 'Mother'}", V3("FN:Mother\r\nN:Lee;Ann\r\n") },
        { V3(ANN "TEL;X-A=b;type=HOME:1\r\nNOTE:x\r\n"), "{'numbers': [{'value': '2', 'label': 'home'}]}",
          V3(ANN "TEL;X-A=b;type=HOME:2\r\nNOTE:x\r\n") },
        { V3(ANN "tel:1\r\ntel:2\r\ntel:3\r\n"), "{'numbers': ['3', '1']}", V3(ANN "tel:3\r\ntel:1\r\n") },
        { V3(ANN "TEL;TYPE=HOME:1\r\n"), "{'numbers': [{'value': '1', 'label': 'Boat'}]}",
          V3(ANN "item1.TEL:1\r\nitem1.X-ABLabel:Boat\r\n") },
        { V3(ANN "ADR:PO 1;;1 Quay;Ely;;;\r\n"), "{'addresses': [{'street': '2; Quay'}]}",
          V3(ANN "ADR:PO 1;;2\\; Quay;;;;\r\n") },
        { V3(ANN "ORG:Acme\r\nNOTE:x\r\nCATEGORIES:a\r\n"),
          "{'organization': '', 'note': null, 'groups': null}", V3(ANN) },
        { V4(ANN), "{'anniversary': '--02-29', 'groups': ['a,b', 'c']}",
          V4(ANN "CATEGORIES:a\\,b,c\r\nANNIVERSARY:--0229\r\n") },
        { V4(ANN), "{'members': ['m']}", V4(ANN "KIND:group\r\nMEMBER:urn:uuid:m\r\n") },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vcard *card = parsed_vcard(cases[i].before);
        json_t *patch = parsed_json(cases[i].patch);
        struct error err;
        expect_ok(vcard_patch_json(card, patch, &err), &err);
        expect_vcard(cases[i].patch, card, cases[i].after);
        json_decref(patch);
    }
}

static void a_bad_patch_names_its_member_and_changes_nothing(void **state)
{
    (void)state;
    static const struct {
        const char *patch, *field;
    } cases[] = {
        { "{'name': 'Bo', 'note': 1}", "note" },      { "{'numbers': '1'}", "numbers" },
        { "{'numbers': [447700900001]}", "numbers" }, { "{'emails': [{'address': 'a'}]}", "emails" },
        { "{'birthday': '21/03/1980'}", "birthday" }, { "{'groups': [{}]}", "groups" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vcard *card = parsed_vcard(V3(ANN));
        json_t *patch = parsed_json(cases[i].patch);
        struct error err;
        assert_false(vcard_patch_json(card, patch, &err));
        expect_text(cases[i].patch, err.field, cases[i].field);
        expect_vcard(cases[i].patch, card, V3(ANN));
        json_decref(patch);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_card_reads_as_plain_values),
        cmocka_unit_test(sending_back_what_was_read_changes_no_byte),
        cmocka_unit_test(a_patch_changes_only_what_it_names),
        cmocka_unit_test(a_bad_patch_names_its_member_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
