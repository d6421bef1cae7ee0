#include "server/dav/address_data.h"

#include <stdlib.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/vcard/convert.h"
#include "codec/vcard/sift.h"
#include "server/dav/dav.h"

static const char *const vcard_types_served[] = { "text/vcard", "text/x-vcard", NULL };

/* 2.1 is never served: Apple's clients fail on its quoted-printable. */
static bool read_version(const char *name, struct address_data *wanted)
{
    wanted->has_version = vcard_version_parse(name, &wanted->version) && wanted->version != VCARD_2_1;
    return wanted->has_version;
}

bool address_data_read(const struct xml *element, struct address_data *wanted, struct error *err)
{
    *wanted = (struct address_data){ .props = xml_child(element, SPACE_CARDDAV, "prop") };
    const char *version = xml_attribute(element, "version", NULL);
    if (!ascii_is_among(xml_attribute(element, "content-type", "text/vcard"), vcard_types_served) ||
        (version && !read_version(version, wanted)))
        return error_set(err, ERROR_UNSUPPORTED, "address data is served as text/vcard, version 3.0 or 4.0");
    size_t count = 0;
    for (const struct xml *prop = wanted->props; prop; prop = xml_next_alike(prop))
        if (++count > ADDRESS_DATA_MAX_PROPS)
            return error_set(err, ERROR_TOO_LARGE, "address-data names more than %d properties",
                             ADDRESS_DATA_MAX_PROPS);
    return true;
}

/* Reads one media range, such as `text/vcard; version=4.0; q=0.8`. Gives its weight, or 0 if it is not
 * served. */
static double read_media_range(struct arena *mem, struct bytes range, struct address_data *wanted)
{
    if (!ascii_is_among(arena_text(mem, ascii_trim(ascii_take_until(&range, ';'))), vcard_types_served))
        return 0;
    double weight = 1;
    while (range.len > 0) {
        struct bytes value = ascii_trim(ascii_take_until(&range, ';'));
        struct bytes name = ascii_take_until(&value, '=');
        if (ascii_starts_with(value, "\""))
            value = bytes_slice(value, 1, value.len - 2);
        if (ascii_is(name, "q"))
            weight = strtod(arena_text(mem, value), NULL);
        else if (ascii_is(name, "version") && !read_version(arena_text(mem, value), wanted))
            return 0;
    }
    return weight;
}

struct address_data address_data_accepted(struct arena *mem, const char *accept)
{
    struct address_data best = { 0 };
    double best_weight = 0;
    for (struct bytes rest = bytes_of(accept); rest.len > 0;) {
        struct address_data wanted = { 0 };
        double weight = read_media_range(mem, ascii_take_until(&rest, ','), &wanted);
        if (weight > best_weight) {
            best = wanted;
            best_weight = weight;
        }
    }
    return best;
}

bool address_data_names(const char *name, const struct vcard_property *property)
{
    struct bytes rest = bytes_of(name);
    if (strchr(name, '.') && !ascii_is(ascii_take_until(&rest, '.'), property->group))
        return false;
    return ascii_is(rest, property->name);
}

static bool is_wanted(struct vcard_property *property, const void *props)
{
    const struct xml *prop = props;
    while (prop && !address_data_names(xml_attribute(prop, "name", ""), property))
        prop = xml_next_alike(prop);
    if (strcmp(xml_attribute(prop, "novalue", "no"), "yes") == 0)
        vcard_set_raw(property, "");
    return prop != NULL;
}

struct bytes address_data_render(struct arena *mem, const struct address_data *wanted, struct bytes vcard)
{
    struct vcard *card;
    struct error unreadable;
    if ((!wanted->has_version && !wanted->props) || !vcard_parse(mem, vcard, &card, &unreadable))
        return vcard;
    if (wanted->has_version)
        card = vcard_convert(card, wanted->version);
    if (wanted->props)
        vcard_sift(card, is_wanted, wanted->props);
    return vcard_write(card);
}
