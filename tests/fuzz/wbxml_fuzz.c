/* A document in WBXML, or in XML read byte for byte. The tree that we write must be the one that we read. */
#include "codec/xml/wbxml.h"
#include "server/syncml/dialect.h"
#include "tests/fuzz/support/fuzz.h"

static bool has_unknown_tag(const struct xml *element)
{
    bool has = xml_is(element, NULL, WBXML_UNKNOWN_TAG);
    for (const struct xml *child = element->first; child && !has; child = child->next)
        has = has_unknown_tag(child);
    return has;
}

static void must_be_same_tree(const struct xml *got, const struct xml *wanted, bool with_text)
{
    for (; got && wanted; got = got->next, wanted = wanted->next) {
        must_match_text(got->name, wanted->name);
        if (with_text)
            must_match(got->text, wanted->text);
        must_be_same_tree(got->first, wanted->first, with_text);
    }
    assert(!got && !wanted);
}

static void must_read_back(struct arena *mem, struct dialect dialect, const struct xml *root)
{
    struct buffer written = { .mem = mem };
    const struct xml *again = NULL;
    struct error err = { 0 };
    dialect_write(&written, dialect, root);
    must_succeed(dialect_read(mem, dialect, buffer_bytes(&written), &again, &err), &err);
    must_be_same_tree(again, root, dialect.is_wbxml); /* XML cannot carry every byte */
}

void fuzz(struct arena *mem, struct bytes input)
{
    struct dialect dialect = dialect_guess(input);
    const struct xml *root;
    struct error err = { 0 };
    if (!may_fail(dialect_read(mem, dialect, input, &root, &err), &err) || !dialect.is_wbxml)
        return;
    if (!has_unknown_tag(root))
        must_read_back(mem, dialect, root);
    must_read_back(mem, (struct dialect){ dialect.version, .is_wbxml = false }, root);
}
