#include "tests/unit/support/check.h"

#include "codec/xml/xml.h"

static const struct xml *read_xml(const char *document)
{
    const struct xml *root = NULL;
    struct error err;
    expect_ok(xml_read(test_mem, bytes_of(document), &root, &err), &err);
    return root;
}

static const char *written(const struct xml *element)
{
    struct buffer out = { .mem = test_mem };
    xml_write(&out, element, "");
    return buffer_text(&out);
}

static enum error_kind outcome(const char *document)
{
    const struct xml *root;
    struct error err;
    return xml_read(test_mem, bytes_of(document), &root, &err) ? ERROR_NONE : err.kind;
}

static const char *repeated(const char *before, const char *piece, size_t count, const char *after)
{
    struct buffer out = { .mem = test_mem };
    buffer_add_text(&out, before);
    for (size_t i = 0; i < count; i++)
        buffer_add_text(&out, piece);
    buffer_add_text(&out, after);
    return buffer_text(&out);
}

static void documents_read_as_their_plain_form(void **state)
{
    (void)state;
    static const struct {
        const char *name, *document, *plain;
    } rows[] = {
        { "any prefix", "<x:a xmlns:x='DAV:'><x:b/></x:a>", "<a xmlns=\"DAV:\"><b/></a>" },
        { "a prefix is rebound, then comes back", "<x:a xmlns:x='1'><x:b xmlns:x='2'/><x:c/></x:a>",
          "<a xmlns=\"1\"><b xmlns=\"2\"/><c/></a>" },
        { "the default is taken back", "<a xmlns='1'><b xmlns=''/></a>",
          "<a xmlns=\"1\"><b xmlns=\"\"/></a>" },
        { "attributes", "<a xmlns:x='1' x:gone='1' xml:lang='sv' q='&quot;&#10;'/>",
          "<a xml:lang=\"sv\" q=\"&quot;&#10;\"/>" },
        { "text in pieces", "<a>1&lt;<![CDATA[&]]><b>x</b>2&#13;</a>", "<a>1&lt;&amp;2&#13;<b>x</b></a>" },
        { "Latin-1", "<?xml version='1.0' encoding='ISO-8859-1'?><a>\xE9</a>", "<a>é</a>" },
        { "a DTD is only named", "<!DOCTYPE a PUBLIC '-//X//EN' 'absent.dtd'><a/>", "<a/>" },
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_text(rows[i].name, written(read_xml(rows[i].document)), rows[i].plain);
}

static void bad_documents_are_refused(void **state)
{
    (void)state;
    static const char *const documents[] = {
        "",
        "<a>",
        "<a></b>",
        "<a>\xC3</a>",
        "<x:a/>",
        "<a xmlns:x=''/>",
        "<x:1 xmlns:x='1'/>",
        "<a><b xmlns:x='1'/><x:c/></a>",
        "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>",
        "<!DOCTYPE a SYSTEM 'absent.dtd'><a>&e;</a>",
    };
    for (size_t i = 0; i < COUNT_OF(documents); i++)
        if (outcome(documents[i]) != ERROR_MALFORMED)
            fail_msg("accepted: %s", documents[i]);
}

static void each_limit_holds_exactly(void **state)
{
    (void)state;
    for (size_t over = 0; over <= 1; over++) {
        enum error_kind wanted = over ? ERROR_TOO_LARGE : ERROR_NONE;
        size_t depth = XML_MAX_DEPTH + over;
        assert_int_equal(outcome(repeated(repeated("", "<a>", depth, ""), "</a>", depth, "")), wanted);
        assert_int_equal(outcome(repeated("<a>", "<b/>", XML_MAX_NODES - 1 + over, "</a>")), wanted);
        assert_int_equal(outcome(repeated("<a xmlns='", "n", XML_MAX_NAME_LEN + over, "'/>")), wanted);
        const char *tag = "<a";
        for (size_t i = 0; i < XML_MAX_NAMESPACES + over; i++)
            tag = arena_printf(test_mem, "%s xmlns:p%zu='1'", tag, i);
        assert_int_equal(outcome(arena_printf(test_mem, "%s/>", tag)), wanted);
    }
}

static void bytewise_text_is_what_was_sent(void **state)
{
    (void)state;
    static const struct {
        const char *name, *document, *text;
    } rows[] = {
        { "cut inside a character", "<a><![CDATA[\xA9x\xC3]]></a>", "A9 78 C3" },
        { "line ends", "<a\r\n>1\r\n2\r<![CDATA[\r\n\r]]>\n</a>", "31 0D0A 32 0D 0D0A 0D 0A" },
        { "references", "<a>&#13;&amp;&#233;<![CDATA[&lt;]]></a>", "0D 26 C3A9 266C743B" },
        { "control bytes after a byte order mark", "\xEF\xBB\xBF<a>\x01\xFF</a>", "01 FF" },
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct xml *root = NULL;
        struct error err;
        expect_ok(xml_read_bytewise(test_mem, bytes_of(rows[i].document), &root, &err), &err);
        expect_hex(rows[i].name, root->text, rows[i].text);
    }
}

static void lookups_pass_over_what_is_missing(void **state)
{
    (void)state;
    const struct xml *root = read_xml("<a><b><c> 42\n</c></b><x/><b n='2'>4x</b></a>");
    size_t number = 0;
    assert_true(xml_number(xml_find(root, "b/c"), &number));
    assert_int_equal(number, 42);
    const struct xml *second = xml_next_alike(xml_child(root, "", "b"));
    expect_text("attribute", xml_attribute(second, "n", ""), "2");
    assert_false(xml_number(second, &number));
    assert_null(xml_child(root, "DAV:", "b"));
    expect_text("missing", xml_text(test_mem, xml_find(root, "y/c")), "");
}

static void any_text_is_written_well_formed(void **state)
{
    (void)state;
    static const char *const pieces[] = { "]", "]]>", ">", "<",  "&",    "\r",          "\n",
                                          "é", "🚕",   "a", "\f", "\xC3", "\xEF\xBF\xBE" };
    const size_t legal_count = COUNT_OF(pieces) - 3;
    for (uint64_t seed = 1; seed <= 400; seed++) {
        uint64_t random = seed;
        bool is_legal = seed % 2;
        struct buffer text = { .mem = test_mem };
        for (size_t left = draw(&random, 12); left > 0; left--)
            buffer_add_text(&text, pieces[draw(&random, is_legal ? legal_count : COUNT_OF(pieces))]);
        struct xml element = { "", "a", buffer_bytes(&text), .is_opaque = draw(&random, 2) };
        const struct xml *back = read_xml(written(&element));
        struct error err;
        expect_ok(xml_read_bytewise(test_mem, bytes_of(written(&element)), &back, &err), &err);
        assert_true(!is_legal || bytes_equal(back->text, element.text));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(documents_read_as_their_plain_form),
        cmocka_unit_test(bad_documents_are_refused),
        cmocka_unit_test(each_limit_holds_exactly),
        cmocka_unit_test(bytewise_text_is_what_was_sent),
        cmocka_unit_test(lookups_pass_over_what_is_missing),
        cmocka_unit_test(any_text_is_written_well_formed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
