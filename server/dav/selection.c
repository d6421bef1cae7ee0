#include "server/dav/selection.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "server/dav/dav.h"

struct reader {
    struct arena *mem;
    size_t count; /* of the properties named so far, at any depth */
    struct error *err;
};

struct selected *selection_find(const struct selection *selection, const char *space, const char *name)
{
    LIST_FOR_EACH (struct selected, selected, &selection->properties)
        if (strcmp(selected->name, name) == 0 && strcmp(selected->space, space) == 0)
            return selected;
    return NULL;
}

/* As DAV_PREFIXES declares it. */
static const char *prefix_of(const struct live_property *live)
{
    if (strcmp(live->space, SPACE_DAV) == 0)
        return "d";
    return strcmp(live->space, SPACE_CARDDAV) == 0 ? "c" : "cs";
}

static struct selected *add(struct arena *mem, struct selection *selection, const char *space,
                            const char *name)
{
    struct selected *selected = selection_find(selection, space, name);
    if (selected)
        return selected;
    const struct live_property *live = live_property_named(space, name);
    selected = LIST_PUSH(mem, &selection->properties);
    *selected = (struct selected){ space, name, live };
    selection->needs_dead |= !live;
    if (live) {
        selected->start_tag = bytes_of(arena_printf(mem, "<%s:%s>", prefix_of(live), name));
        selected->end_tag = bytes_of(arena_printf(mem, "</%s:%s>", prefix_of(live), name));
        selection->needs_token |= live->needs_token;
        selection->needs_vcards |= live->needs_vcard;
        selection->needs_details |= live->needs_details;
    }
    return selected;
}

static void add_all(struct arena *mem, struct selection *selection)
{
    selection->has_all_dead = selection->needs_dead = true;
    for (const struct live_property *live = live_properties; live->name; live++)
        if (live->is_in_allprop || (selection->has_names_only && !live->needs_vcard))
            add(mem, selection, live->space, live->name)->is_implied = true;
}

static bool count_property(struct reader *reader)
{
    if (++reader->count > SELECTION_MAX_PROPERTIES)
        return error_set(reader->err, ERROR_TOO_LARGE, "more than %d properties are asked for",
                         SELECTION_MAX_PROPERTIES);
    return true;
}

static bool add_named(struct reader *reader, const struct xml *names, struct selection *selection)
{
    for (const struct xml *name = names ? names->first : NULL; name; name = name->next) {
        if (!count_property(reader))
            return false;
        add(reader->mem, selection, name->space, name->name)->is_implied = false;
        if (xml_is(name, SPACE_CARDDAV, "address-data") &&
            !address_data_read(name, &selection->address_data, reader->err))
            return false;
    }
    return true;
}

bool selection_read(struct arena *mem, const struct xml *parent, struct selection *selection,
                    struct error *err)
{
    *selection = (struct selection){ .has_names_only = xml_child(parent, SPACE_DAV, "propname") != NULL };
    const struct xml *prop = xml_child(parent, SPACE_DAV, "prop");
    if (!prop)
        add_all(mem, selection);
    return add_named(&(struct reader){ .mem = mem, .err = err },
                     prop ? prop : xml_child(parent, SPACE_DAV, "include"), selection);
}

/* The name comes as an attribute's value, and goes out as a tag. */
static bool is_element_name(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!ascii_is_letter(*at) && *at != '_' && (at == name || !strchr("0123456789-.", *at)))
            return false;
    return *name != '\0';
}

static bool add_expansions(struct reader *reader, const struct xml *parent, struct selection *selection)
{
    for (const struct xml *property = xml_child(parent, SPACE_DAV, "property"); property;
         property = xml_next_alike(property)) {
        const char *name = xml_attribute(property, "name", "");
        const char *space = xml_attribute(property, "namespace", SPACE_DAV);
        if (!is_element_name(name) || strlen(name) > XML_MAX_NAME_LEN || strlen(space) > XML_MAX_NAME_LEN)
            return error_set(reader->err, ERROR_MALFORMED, "a DAV:property has no proper name");
        if (!count_property(reader))
            return false;
        struct selected *selected = add(reader->mem, selection, space, name);
        if (!property->first)
            continue;
        selected->expansion = ARENA_NEW(reader->mem, struct selection, 1);
        if (!add_expansions(reader, property, selected->expansion))
            return false;
    }
    return true;
}

bool selection_read_expansion(struct arena *mem, const struct xml *report, struct selection *selection,
                              struct error *err)
{
    *selection = (struct selection){ 0 };
    return add_expansions(&(struct reader){ .mem = mem, .err = err }, report, selection);
}
