#include "tests/unit/support/check.h"

#include "codec/xml/wbxml.h"
#include "codec/xml/xml.h"

static const char *const first_tags[] = { "BR", "CARD", "XYZ" };
static const char *const second_tags[] = { "Size" };
static const struct wbxml_language language = {
    .public_id = 0x1201,
    .pages = { { "", first_tags, COUNT_OF(first_tags) }, { "meta", second_tags, COUNT_OF(second_tags) } },
};

static enum error_kind outcome(struct bytes document)
{
    const struct xml *root;
    struct error err;
    return wbxml_read(test_mem, document, &language, &root, &err) ? ERROR_NONE : err.kind;
}

static void documents_read_as_their_xml(void **state)
{
    (void)state;
    static const struct {
        const char *name, *wbxml, *xml;
    } rows[] = {
        { "strings, an entity and an empty tag", "03 01 03 00 47 46 03 2058 00 05 03 3D 00 02 8120 01 01",
          "<XYZ><CARD> X=\xC2\xA0<BR/></CARD></XYZ>" },
        { "a table without its last NUL", "02 00 00 6A 04 61 00 6263 46 8302 8300 8303 01",
          "<CARD>bcac</CARD>" },
        { "a second page", "02 A401 6A 00 46 0001 45 C3 01 37 01 0000 05 01",
          "<CARD><Size xmlns=\"meta\">7</Size><BR/></CARD>" },
        { "a literal tag, and one past the page", "02 01 6A 02 5100 46 0400 08 01",
          "<CARD><unknown/><unknown/></CARD>" },
        { "version 1.0 has no charset", "00 01 00 05", "<BR/>" },
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct xml *root = NULL;
        struct error err;
        struct buffer out = { .mem = test_mem };
        struct bytes document = hex(rows[i].wbxml);
        expect_ok(wbxml_read(test_mem, document, &language, &root, &err), &err);
        xml_write(&out, root, "");
        expect_text(rows[i].name, buffer_text(&out), rows[i].xml);
        for (size_t len = 0; len < document.len; len++)
            assert_int_equal(outcome(bytes_slice(document, 0, len)), ERROR_MALFORMED);
    }
}

static void bad_documents_are_refused(void **state)
{
    (void)state;
    assert_int_equal(outcome(bytes_of("<SyncML/>")), ERROR_MALFORMED);
    assert_int_equal(outcome(hex("02 01 6A 00 01")), ERROR_MALFORMED);
    assert_int_equal(outcome(hex("02 01 6A 00 03 4100 05")), ERROR_MALFORMED);
    assert_int_equal(outcome(hex("02 01 6A 00 46 8300 01")), ERROR_MALFORMED);
    assert_int_equal(outcome(hex("02 01 6A 00 46 C3 9080808000 01")), ERROR_MALFORMED);
    assert_int_equal(outcome(hex("02 01 6A 00 86 01")), ERROR_UNSUPPORTED);
}

static void limits_hold(void **state)
{
    (void)state;
    struct buffer deep = { .mem = test_mem };
    buffer_add(&deep, hex("02 01 6A 00"));
    buffer_pad(&deep, deep.len + XML_MAX_DEPTH + 1, 0x46);
    assert_int_equal(outcome(buffer_bytes(&deep)), ERROR_TOO_LARGE);

    const size_t table_len = 1024;
    struct buffer swelling = { .mem = test_mem };
    buffer_add(&swelling, hex("02 01 6A 8800"));
    buffer_pad(&swelling, swelling.len + table_len, 'a');
    buffer_add_byte(&swelling, 0x46);
    for (size_t i = 0; i <= WBXML_MAX_EXPANSION / table_len; i++)
        buffer_add(&swelling, hex("8300"));
    assert_int_equal(outcome(buffer_bytes(&swelling)), ERROR_TOO_LARGE);
}

static void a_tree_is_written_with_pages_and_opaque_data(void **state)
{
    (void)state;
    struct xml *root = xml_new(test_mem, "", "XYZ");
    xml_append(root, xml_new(test_mem, "meta", "Size"))->text = bytes_of("7");
    xml_add_text(test_mem, root, "CARD", "\xC3")->is_opaque = true;
    xml_add(test_mem, root, "BR");
    struct buffer out = { .mem = test_mem };
    wbxml_write(&out, root, &language);
    expect_hex("by number", buffer_bytes(&out),
               "02 A401 6A 00 47 0001 45 03 3700 01 0000 46 C3 01 C3 01 05 01");

    const struct wbxml_language named = { .public_text = "-//", .pages = { language.pages[0] } };
    out.len = 0;
    wbxml_write(&out, root->last, &named);
    expect_hex("by text", buffer_bytes(&out), "02 00 00 6A 03 2D2F2F 05");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(documents_read_as_their_xml),
        cmocka_unit_test(bad_documents_are_refused),
        cmocka_unit_test(limits_hold),
        cmocka_unit_test(a_tree_is_written_with_pages_and_opaque_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
