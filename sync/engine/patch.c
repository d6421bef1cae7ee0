#include "sync/engine/patch.h"

#include <string.h>

#include "base/buffer.h"
#include "codec/text/ascii.h"
#include "sync/engine/projection.h"

/* `replacement` NULL removes the value. */
static void change_list(struct vcard_property *property, const char *value, const char *replacement)
{
    struct strings old = vcard_list(property), values = { 0 };
    for (size_t i = 0; i < old.count; i++)
        if (!value || strcmp(old.items[i], value) != 0)
            strings_add(property->card->mem, &values, old.items[i]);
        else if (replacement)
            strings_add(property->card->mem, &values, replacement);
    if (!value)
        strings_add(property->card->mem, &values, replacement);
    if (values.count > 0)
        vcard_set_list(property, &values);
    else
        vcard_remove(property);
}

static void copy_params(struct vcard_property *property, const struct vcard_property *source)
{
    static const char *const names[] = { "ENCODING", "VALUE", "MEDIATYPE" };
    struct strings types = vcard_types(source);
    vcard_set_types(property, &types);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        vcard_set_param(property, names[i], vcard_param(source, names[i]));
}

/* Only the components that they changed: the others they may have cut, or never had. */
static void change_components(struct vcard_property *property, const struct item *old, const struct item *new)
{
    struct strings components = vcard_components(new->source);
    size_t old_count = old ? vcard_components(old->source).count : 0;
    for (size_t i = 0; i < components.count || i < old_count; i++) {
        const char *before = old ? vcard_component(old->source, i) : NULL;
        const char *after = vcard_component(new->source, i);
        if (!before || strcmp(before, after) != 0)
            vcard_set_component(property, i, after);
    }
}

static const char *tel_uri(struct arena *mem, const char *number)
{
    struct buffer uri = { .mem = mem };
    buffer_add_text(&uri, "tel:");
    for (; *number; number++)
        buffer_printf(&uri, *number == '#' || *number == '?' ? "%%%02X" : "%c", *number);
    return buffer_text(&uri);
}

void patch_change(const struct item *ours, const struct item *old, const struct item *new)
{
    struct vcard_property *property = ours->source;
    const char *text = new->source ? vcard_text(new->source) : new->value;
    switch (property_rule_of(new->property).shape) {
    case SHAPE_LIST:
        change_list(property, ours->value, new->value);
        break;
    case SHAPE_COMPONENTS:
        change_components(property, old, new);
        break;
    case SHAPE_BINARY:
        vcard_set_raw(property, new->value);
        copy_params(property, new->source);
        break;
    case SHAPE_URI:
    case SHAPE_DATE:
        vcard_set_raw(property, text);
        break;
    case SHAPE_NUMBER:
        if (ascii_starts_with(bytes_of(vcard_raw(property)), "tel:"))
            vcard_set_raw(property, tel_uri(property->card->mem, new->value));
        else
            vcard_set_text(property, new->source ? vcard_number(new->source) : text);
        break;
    case SHAPE_TEXT:
    case SHAPE_BOOKKEEPING:
        vcard_set_text(property, text);
        break;
    }
}

void patch_add(struct vcard *card, const struct item *new)
{
    bool is_list = property_rule_of(new->property).shape == SHAPE_LIST;
    struct item added = { .source = is_list ? vcard_find_or_add(card, new->property)
                                            : vcard_add(card, new->property, "") };
    patch_change(&added, NULL, new);
    if (new->source && !is_list) {
        struct strings types = vcard_types(new->source);
        vcard_set_types(added.source, &types);
    } else if (new->label[0] != '\0') {
        projection_set_label(added.source, new->label);
    }
}

void patch_remove(const struct item *ours)
{
    if (property_rule_of(ours->property).shape == SHAPE_LIST)
        change_list(ours->source, ours->value, NULL);
    else
        vcard_remove(ours->source);
}
