#include "sync/engine/items.h"

#include <string.h>

#include "codec/sim/name.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "sync/engine/projection.h"

enum {
    /* Pairing takes time with the square of this. No phone holds as many values for one contact. */
    MOST_ITEMS = 1000,
};

static const struct property_rule rules[] = {
    { "FN", SHAPE_TEXT, .is_single = true },
    { "N", SHAPE_COMPONENTS, .is_single = true },
    { "BDAY", SHAPE_DATE, .is_single = true },
    { "ANNIVERSARY", SHAPE_DATE, .is_single = true },
    { "GENDER", SHAPE_COMPONENTS, .is_single = true },
    { "GEO", SHAPE_URI, .is_single = true },
    { "PHOTO", SHAPE_BINARY, .is_single = true },
    { "LOGO", SHAPE_BINARY, .is_single = true },
    { "SOUND", SHAPE_BINARY, .is_single = true },
    { "KEY", SHAPE_BINARY },
    { "TEL", SHAPE_NUMBER },
    { "IMPP", SHAPE_URI },
    { "URL", SHAPE_URI },
    { "ADR", SHAPE_COMPONENTS },
    { "ORG", SHAPE_COMPONENTS },
    { "NICKNAME", SHAPE_LIST },
    { "CATEGORIES", SHAPE_LIST, .is_set = true },
    { "VERSION", SHAPE_BOOKKEEPING },
    { "PRODID", SHAPE_BOOKKEEPING },
    { "REV", SHAPE_BOOKKEEPING },
    { "UID", SHAPE_BOOKKEEPING },
    { VCARD_LABEL, SHAPE_BOOKKEEPING },
};

struct property_rule property_rule_of(const char *property)
{
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (strcmp(rules[i].name, property) == 0)
            return rules[i];
    return (struct property_rule){ property, SHAPE_TEXT };
}

static const char *without(struct arena *mem, const char *text, const char *characters)
{
    char *kept = arena_strdup(mem, text), *end = kept;
    for (; *text; text++)
        if (!strchr(characters, *text))
            *end++ = *text;
    *end = '\0';
    return kept;
}

static const char *value_of(const struct vcard_property *property, enum shape shape)
{
    struct arena *mem = property->card->mem;
    if (shape == SHAPE_NUMBER)
        return projection_number(property);
    if (shape == SHAPE_BINARY || shape == SHAPE_DATE)
        return without(mem, vcard_raw(property), shape == SHAPE_DATE ? "-: " : " \t\r\n");
    if (shape != SHAPE_COMPONENTS)
        return arena_text(mem, utf8_trim(bytes_of(vcard_text(property))));
    struct strings components = vcard_components(property);
    while (components.count > 0 && components.items[components.count - 1][0] == '\0')
        components.count--;
    return strings_join(mem, &components, COMPONENT_SEPARATOR);
}

struct items items_of_vcard(const struct vcard *card)
{
    struct items items = { 0 };
    for (struct vcard_property *property = card->first; property; property = property->next) {
        enum shape shape = property_rule_of(property->name).shape;
        struct strings values = { 0 };
        if (shape == SHAPE_LIST)
            values = vcard_list(property);
        else if (shape != SHAPE_BOOKKEEPING)
            strings_add(card->mem, &values, value_of(property, shape));
        const char *label = shape == SHAPE_NUMBER ? projection_label(property) : "";
        for (size_t i = 0; i < values.count && items.count < MOST_ITEMS; i++)
            if (values.items[i][0] != '\0')
                *LIST_PUSH(card->mem, &items) =
                    (struct item){ property->name, values.items[i], label, shape != SHAPE_NUMBER, property };
    }
    return items;
}

bool items_have_same_value(const struct item *a, const struct item *b)
{
    return strcmp(a->value, b->value) == 0;
}

bool item_is_start_of(struct arena *mem, const struct item *part, const struct item *whole)
{
    struct bytes starts = bytes_of(part->value), wholes = bytes_of(whole->value);
    while (part->may_be_cut && starts.len > 0) {
        const char *start = arena_text(mem, ascii_take_until(&starts, COMPONENT_SEPARATOR[0]));
        const char *full = arena_text(mem, ascii_take_until(&wholes, COMPONENT_SEPARATOR[0]));
        if (!bytes_start_with(bytes_of(name_clean(mem, full)), bytes_of(name_clean(mem, start))))
            return false;
    }
    return part->may_be_cut;
}
