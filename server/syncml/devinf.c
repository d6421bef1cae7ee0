#include "server/syncml/devinf.h"

#include <string.h>

#include "codec/text/ascii.h"

enum {
    MAX_DECLARED = 256, /* properties; any further are not sent */
    LAST_SYNC_TYPE = 6, /* refresh from server; we do not begin a sync ourselves */
};

const char *devinf_vcard_type(enum vcard_version version)
{
    return version == VCARD_2_1 ? "text/x-vcard" : "text/vcard";
}

static bool names_vcard(const struct xml *type)
{
    return type && ascii_contains(type->text, "vcard");
}

static const struct xml *find_store(struct arena *mem, const struct xml *devinf, const char *name)
{
    const struct xml *first = NULL;
    for (const struct xml *store = xml_child(devinf, NULL, "DataStore"); store;
         store = xml_next_alike(store)) {
        if (!names_vcard(xml_find(store, "Rx-Pref/CTType")))
            continue;
        if (strcmp(xml_text(mem, xml_find(store, "SourceRef")), name) == 0)
            return store;
        first = first ? first : store;
    }
    return first;
}

/* Before 1.2 a CTCap is a flat run, in which each element belongs to the name before it. 1.2 wraps each
 * property's run in a Property, and some phones mix the two. */
struct capability_reader {
    struct arena *mem;
    const char *type;
    bool is_in_type, is_in_property;
    struct handset_properties listed;
};

static void read_capabilities(struct capability_reader *reader, const struct xml *parent)
{
    for (const struct xml *element = parent->first; element; element = element->next) {
        struct handset_property *property =
            reader->is_in_property ? &reader->listed.items[reader->listed.count - 1] : NULL;
        if (xml_is(element, NULL, "CTType")) {
            reader->is_in_type = ascii_is(ascii_trim(element->text), reader->type);
            reader->is_in_property = false;
        } else if (xml_is(element, NULL, "Property")) {
            read_capabilities(reader, element);
        } else if (xml_is(element, NULL, "PropName")) {
            reader->is_in_property = reader->is_in_type && reader->listed.count < MAX_DECLARED;
            if (reader->is_in_property)
                LIST_PUSH(reader->mem, &reader->listed)->name =
                    ascii_upper(reader->mem, ascii_trim(element->text));
        } else if (xml_is(element, NULL, "ParamName")) {
            reader->is_in_property = false;
        } else if (property && (xml_is(element, NULL, "Size") || xml_is(element, NULL, "MaxSize"))) {
            xml_number(element, &property->max_len);
        } else if (property && xml_is(element, NULL, "MaxOccur")) {
            xml_number(element, &property->max_count);
        }
    }
}

static struct handset_properties listed_for(struct arena *mem, const struct xml *devinf,
                                            const struct xml *store, const char *type)
{
    struct capability_reader reader = { mem, type };
    const struct xml *capability = xml_child(store, NULL, "CTCap");
    if (!capability)
        capability = xml_child(devinf, NULL, "CTCap");
    for (; capability; capability = xml_next_alike(capability))
        read_capabilities(&reader, capability);
    return reader.listed;
}

static struct handset_property *find_property(const struct handset_properties *properties, const char *name)
{
    LIST_FOR_EACH (struct handset_property, property, properties)
        if (strcmp(property->name, name) == 0)
            return property;
    return NULL;
}

/* A property may be listed once for each kind of it, such as TEL at home and TEL at work. */
static void declare(struct arena *mem, struct handset_properties *properties, struct handset_property listed)
{
    struct handset_property *known = find_property(properties, listed.name);
    if (!known) {
        *LIST_PUSH(mem, properties) = listed;
        return;
    }
    known->max_count = known->max_count > 0 && listed.max_count > 0 ? known->max_count + listed.max_count : 0;
    known->max_len = known->max_len > 0 ? known->max_len : listed.max_len;
}

static void apply_quirks(struct handset_limits *limits, const struct quirks *quirks)
{
    limits->needs_internet_type = quirks->needs_internet_type;
    struct handset_property *photo = find_property(&limits->properties, "PHOTO");
    if (photo && quirks->understates_photo)
        photo->max_len = 0;
    for (const struct handset_property *limit = quirks->limits; limit && limit->name; limit++) {
        struct handset_property *property = find_property(&limits->properties, limit->name);
        if (property && property->max_len == 0)
            property->max_len = limit->max_len;
        if (property && property->max_count == 0)
            property->max_count = limit->max_count;
    }
}

struct abilities devinf_read(struct arena *mem, const struct xml *devinf, const char *store_name)
{
    const struct xml *store = find_store(mem, devinf, store_name);
    bool prefers_3_0 = strcmp(xml_text(mem, xml_find(store, "Rx-Pref/VerCT")), "2.1") != 0 &&
                       ascii_is(bytes_of(xml_text(mem, xml_find(store, "Rx-Pref/CTType"))), "text/vcard");
    struct abilities abilities = {
        .limits.version = prefers_3_0 ? VCARD_3_0 : VCARD_2_1,
        .takes_large_objects = xml_child(devinf, NULL, "SupportLargeObjs") != NULL,
        .quirks = quirks_of(xml_text(mem, xml_find(devinf, "Man")), xml_text(mem, xml_find(devinf, "Mod")),
                            xml_text(mem, xml_find(store, "SourceRef"))),
    };
    struct handset_properties listed =
        listed_for(mem, devinf, store, devinf_vcard_type(abilities.limits.version));
    if (listed.count == 0)
        listed = listed_for(mem, devinf, store, devinf_vcard_type(prefers_3_0 ? VCARD_2_1 : VCARD_3_0));
    LIST_FOR_EACH (const struct handset_property, property, &listed)
        declare(mem, &abilities.limits.properties, *property);
    apply_quirks(&abilities.limits, abilities.quirks);
    return abilities;
}

static void add_content_type(struct arena *mem, struct xml *store, const char *name,
                             enum vcard_version version)
{
    struct xml *type = xml_add(mem, store, name);
    xml_add_text(mem, type, "CTType", devinf_vcard_type(version));
    xml_add_text(mem, type, "VerCT", vcard_version_name(version));
}

/* It lists no properties, because the book holds any. */
struct xml *devinf_of_server(struct arena *mem, const struct syncml_version *version, const char *store_name)
{
    struct xml *devinf = xml_new(mem, SPACE_DEVINF, "DevInf");
    xml_add_text(mem, devinf, "VerDTD", version->dtd);
    xml_add_text(mem, devinf, "Man", "simbook");
    xml_add_text(mem, devinf, "Mod", "simbook");
    xml_add_text(mem, devinf, "FwV", "1");
    xml_add_text(mem, devinf, "SwV", "1");
    xml_add_text(mem, devinf, "HwV", "1");
    xml_add_text(mem, devinf, "DevID", "simbook");
    xml_add_text(mem, devinf, "DevTyp", "server");
    if (version->has_large_objects) {
        xml_add(mem, devinf, "UTC");
        xml_add(mem, devinf, "SupportLargeObjs");
    }
    struct xml *store = xml_add(mem, devinf, "DataStore");
    xml_add_text(mem, store, "SourceRef", store_name);
    add_content_type(mem, store, "Rx-Pref", VCARD_3_0);
    add_content_type(mem, store, "Rx", VCARD_2_1);
    add_content_type(mem, store, "Tx-Pref", VCARD_3_0);
    add_content_type(mem, store, "Tx", VCARD_2_1);
    struct xml *modes = xml_add(mem, store, "SyncCap");
    for (size_t type = 1; type <= LAST_SYNC_TYPE; type++)
        xml_add_number(mem, modes, "SyncType", type);
    return devinf;
}
