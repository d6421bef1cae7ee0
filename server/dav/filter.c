#include "server/dav/filter.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/signature.h"
#include "server/dav/address_data.h"
#include "server/dav/dav.h"

static char *fold_ascii(struct arena *mem, const char *text)
{
    return ascii_upper(mem, bytes_of(text));
}

static const struct collation { /* RFC 6352 8.3; the first is the default */
    const char *name;
    char *(*key)(struct arena *mem, const char *text);
} collations[] = {
    { "i;unicode-casemap", utf8_fold },
    { "i;ascii-casemap", fold_ascii },
    { "i;octet", arena_strdup },
};

static bool contains(struct bytes whole, struct bytes part)
{
    return memmem(whole.data, whole.len, part.data, part.len) != NULL;
}

static bool ends_with(struct bytes whole, struct bytes part)
{
    return part.len <= whole.len && bytes_equal(bytes_slice(whole, whole.len - part.len, part.len), part);
}

static const struct match_type { /* RFC 6352 10.5.4; the first is the default */
    const char *name;
    bool (*holds)(struct bytes whole, struct bytes part);
} match_types[] = {
    { "contains", contains },
    { "equals", bytes_equal },
    { "starts-with", bytes_start_with },
    { "ends-with", ends_with },
};

/* The filter, a prop-filter, a param-filter or a text-match: each of the first three holds the later ones. */
struct filter {
    const char *name; /* of the property or the parameter; NULL in a text-match */
    bool is_not_defined;
    bool needs_all;
    struct tests LIST_OF(struct filter) tests;

    const struct collation *collation;
    const struct match_type *match_type;
    struct bytes key;
    bool is_negated;
};

struct reader {
    struct arena *mem;
    size_t test_count;
    const char *condition;
    struct error *err;
};

static bool read_text_match(struct reader *reader, const struct xml *element, struct filter *test)
{
    const char *collation = xml_attribute(element, "collation", "default");
    const char *match_type = xml_attribute(element, "match-type", match_types[0].name);
    test->collation = strcmp(collation, "default") == 0 ? &collations[0] : NULL;
    for (size_t i = 0; i < COUNT_OF(collations); i++)
        if (strcmp(collation, collations[i].name) == 0)
            test->collation = &collations[i];
    for (size_t i = 0; i < COUNT_OF(match_types); i++)
        if (strcmp(match_type, match_types[i].name) == 0)
            test->match_type = &match_types[i];
    if (!test->collation) {
        reader->condition = "<c:supported-collation/>";
        return error_set(reader->err, ERROR_UNSUPPORTED, "the collation \"%s\" is not supported", collation);
    }
    if (!test->match_type)
        return error_set(reader->err, ERROR_UNSUPPORTED, "there is no match-type \"%s\"", match_type);
    test->key = bytes_of(test->collation->key(reader->mem, arena_text(reader->mem, element->text)));
    test->is_negated = strcmp(xml_attribute(element, "negate-condition", "no"), "yes") == 0;
    return true;
}

static bool may_hold(const struct xml *parent, const struct xml *child)
{
    if (xml_is(parent, SPACE_CARDDAV, "filter"))
        return xml_is(child, SPACE_CARDDAV, "prop-filter");
    return xml_is(child, SPACE_CARDDAV, "text-match") ||
           (xml_is(parent, SPACE_CARDDAV, "prop-filter") && xml_is(child, SPACE_CARDDAV, "param-filter"));
}

static bool read_tests(struct reader *reader, const struct xml *element, struct filter *filter)
{
    filter->needs_all = strcmp(xml_attribute(element, "test", "anyof"), "allof") == 0;
    filter->is_not_defined = xml_child(element, SPACE_CARDDAV, "is-not-defined") != NULL;
    for (const struct xml *child = element ? element->first : NULL; child; child = child->next) {
        if (!may_hold(element, child))
            continue;
        if (++reader->test_count > FILTER_MAX_TESTS)
            return error_set(reader->err, ERROR_TOO_LARGE, "the filter has more than %d tests",
                             FILTER_MAX_TESTS);
        struct filter *test = LIST_PUSH(reader->mem, &filter->tests);
        bool is_text_match = xml_is(child, SPACE_CARDDAV, "text-match");
        test->name = is_text_match ? NULL : xml_attribute(child, "name", NULL);
        if (!is_text_match && !test->name)
            return error_set(reader->err, ERROR_MALFORMED, "a %s has no name", child->name);
        if (!(is_text_match ? read_text_match : read_tests)(reader, child, test))
            return false;
    }
    return true;
}

bool filter_read(struct arena *mem, const struct xml *element, const struct filter **filter,
                 const char **condition, struct error *err)
{
    struct reader reader = { .mem = mem, .condition = "<c:supported-filter/>", .err = err };
    struct filter *read = ARENA_NEW(mem, struct filter, 1);
    bool ok = read_tests(&reader, element, read);
    *filter = read;
    *condition = reader.condition;
    return ok;
}

static bool text_is_found(struct arena *mem, const struct filter *match, const char *text)
{
    return match->match_type->holds(bytes_of(match->collation->key(mem, text)), match->key);
}

/* A parameter is taken with all of its values: TYPE=HOME,FAX does not pass a negated match for FAX. */
static bool param_filter_matches(const struct filter *filter, const struct vcard_property *property)
{
    const struct filter *match = filter->tests.count > 0 ? &filter->tests.items[0] : NULL;
    struct vcard_params params = vcard_params(property);
    bool is_defined = false, is_found = false;
    LIST_FOR_EACH (const struct vcard_param, param, &params) {
        if (!ascii_is(bytes_of(param->name), filter->name))
            continue;
        is_defined = true;
        is_found = is_found || (match && text_is_found(property->card->mem, match, param->value));
    }
    if (filter->is_not_defined)
        return !is_defined;
    return is_defined && (!match || is_found != match->is_negated);
}

static bool property_passes(const struct filter *filter, const struct vcard_property *property)
{
    LIST_FOR_EACH (const struct filter, test, &filter->tests) {
        bool holds = test->name
                         ? param_filter_matches(test, property)
                         : text_is_found(property->card->mem, test, vcard_text(property)) != test->is_negated;
        if (holds != filter->needs_all)
            return holds;
    }
    return filter->needs_all || filter->tests.count == 0;
}

static bool prop_filter_matches(const struct filter *filter, const struct vcard *card)
{
    for (const struct vcard_property *property = card->first; property; property = property->next) {
        if (!address_data_names(filter->name, property))
            continue;
        if (filter->is_not_defined)
            return false;
        if (property_passes(filter, property))
            return true;
    }
    return filter->is_not_defined;
}

bool filter_matches(struct arena *mem, const struct filter *filter, struct bytes vcard)
{
    struct vcard *card;
    struct error unreadable;
    if (!vcard_parse(mem, vcard, &card, &unreadable))
        return false;
    LIST_FOR_EACH (const struct filter, test, &filter->tests) {
        bool holds = prop_filter_matches(test, card);
        if (holds != filter->needs_all)
            return holds;
    }
    return filter->needs_all || filter->tests.count == 0;
}

/* With the bits that one more of a filter's tests needs. Where any test will do, only those in common count.
 */
static int64_t join(const struct filter *filter, const struct filter *test, int64_t so_far, int64_t bits)
{
    return filter->needs_all || test == filter->tests.items ? so_far | bits : so_far & bits;
}

static int64_t prop_filter_signature(const struct filter *filter)
{
    int64_t bits = 0;
    LIST_FOR_EACH (const struct filter, test, &filter->tests) {
        bool needs_key = test->collation == &collations[0] && !test->is_negated && !filter->is_not_defined;
        bits = join(filter, test, bits, needs_key ? vcard_signature_needed(filter->name, test->key) : 0);
    }
    return bits;
}

int64_t filter_signature(const struct filter *filter)
{
    int64_t bits = 0;
    LIST_FOR_EACH (const struct filter, test, &filter->tests)
        bits = join(filter, test, bits, prop_filter_signature(test));
    return bits;
}

void filter_write_collations(struct buffer *out)
{
    for (size_t i = 0; i < COUNT_OF(collations); i++)
        buffer_printf(out, "<c:supported-collation>%s</c:supported-collation>", collations[i].name);
}
