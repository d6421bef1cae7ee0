/* The form in which a client wants vCards: a version, and perhaps only some properties (RFC 6352 10.4). */
#pragma once

#include "codec/vcard/vcard.h"
#include "codec/xml/tree.h"

enum {
    ADDRESS_DATA_MAX_PROPS = 256
};

/* Zeroed, it asks for the stored bytes. So does a client that names no version: it gets back what it
 * wrote. */
struct address_data {
    bool has_version;
    enum vcard_version version;
    const struct xml *props; /* the first CARDDAV:prop, or NULL for all properties */
};

/* From a CARDDAV:address-data element. ERROR_UNSUPPORTED for a type or a version that we do not serve. */
bool address_data_read(const struct xml *element, struct address_data *wanted, struct error *err);

/* From the value of an Accept header, which may be NULL (RFC 6352 5.1.1). */
struct address_data address_data_accepted(struct arena *mem, const char *accept);

struct bytes address_data_render(struct arena *mem, const struct address_data *wanted, struct bytes vcard);

/* Whether a client's name for a property covers it: "TEL" does in any group, "item1.TEL" only in that one. */
bool address_data_names(const char *name, const struct vcard_property *property);
