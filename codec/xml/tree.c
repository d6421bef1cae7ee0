#include "codec/xml/tree.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/decimal.h"

bool xml_is(const struct xml *element, const char *space, const char *name)
{
    return element && strcmp(element->name, name) == 0 && (!space || strcmp(element->space, space) == 0);
}

static const struct xml *first_named(const struct xml *element, const char *space, const char *name)
{
    while (element && !xml_is(element, space, name))
        element = element->next;
    return element;
}

const struct xml *xml_child(const struct xml *parent, const char *space, const char *name)
{
    return parent ? first_named(parent->first, space, name) : NULL;
}

const struct xml *xml_next_alike(const struct xml *element)
{
    return first_named(element->next, element->space, element->name);
}

const struct xml *xml_find(const struct xml *from, const char *path)
{
    while (from && *path) {
        struct bytes step = { (const uint8_t *)path, strcspn(path, "/") };
        from = from->first;
        while (from && !bytes_equal(bytes_of(from->name), step))
            from = from->next;
        path += step.len + (path[step.len] == '/');
    }
    return from;
}

static struct bytes trimmed_text(const struct xml *element)
{
    return element ? ascii_trim(element->text) : (struct bytes){ 0 };
}

const char *xml_text(struct arena *mem, const struct xml *element)
{
    return arena_text(mem, trimmed_text(element));
}

bool xml_number(const struct xml *element, size_t *number)
{
    int64_t value;
    if (!decimal_parse(trimmed_text(element), &value) || value > INT32_MAX)
        return false;
    *number = (size_t)value;
    return true;
}

const char *xml_attribute(const struct xml *element, const char *name, const char *fallback)
{
    if (!element)
        return fallback;
    LIST_FOR_EACH (const struct xml_attribute, attribute, &element->attributes)
        if (strcmp(attribute->name, name) == 0)
            return attribute->value;
    return fallback;
}

struct xml *xml_new(struct arena *mem, const char *space, const char *name)
{
    struct xml *element = ARENA_NEW(mem, struct xml, 1);
    element->space = space;
    element->name = name;
    return element;
}

struct xml *xml_append(struct xml *parent, struct xml *child)
{
    if (parent->last)
        parent->last->next = child;
    else
        parent->first = child;
    parent->last = child;
    return child;
}

struct xml *xml_add(struct arena *mem, struct xml *parent, const char *name)
{
    return xml_append(parent, xml_new(mem, parent->space, name));
}

struct xml *xml_add_text(struct arena *mem, struct xml *parent, const char *name, const char *text)
{
    struct xml *child = xml_add(mem, parent, name);
    child->text = bytes_of(text);
    return child;
}

struct xml *xml_add_number(struct arena *mem, struct xml *parent, const char *name, size_t number)
{
    return xml_add_text(mem, parent, name, arena_printf(mem, "%zu", number));
}
