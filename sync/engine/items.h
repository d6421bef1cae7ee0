/* A contact flattened to items, one for each value, so that the merge tells values apart by what they say and
 * not by their order or their parameters, which other writers change freely. */
#pragma once

#include "codec/vcard/contact.h"

#define COMPONENT_SEPARATOR "\x1F"

enum shape {
    SHAPE_TEXT,
    SHAPE_NUMBER,
    SHAPE_URI,
    SHAPE_BINARY,
    SHAPE_DATE,
    SHAPE_LIST,
    SHAPE_COMPONENTS,
    SHAPE_BOOKKEEPING,
};

struct property_rule {
    const char *name;
    enum shape shape;
    bool is_single; /* a second value is a conflict, not an addition */
    bool is_set;    /* a value that goes and one that comes have nothing to do with each other */
};

/* By its name in upper case. A property that we do not know is text. */
struct property_rule property_rule_of(const char *property);

struct item {
    const char *property;
    const char *value; /* as it is compared: a number as dialled, components joined by COMPONENT_SEPARATOR */
    const char *label; /* of a number, or "" */
    bool may_be_cut;   /* it may be only the start of our value */
    struct vcard_property *source; /* NULL for a field of a card's entry */
};

struct items LIST_OF(struct item);

/* Every value of the card, but for empty ones and for bookkeeping such as UID and REV. */
struct items items_of_vcard(const struct vcard *card);

bool items_have_same_value(const struct item *a, const struct item *b);

/* Whether each component of `part` is, or is the start of, that of `whole`, as far as a card can tell. */
bool item_is_start_of(struct arena *mem, const struct item *part, const struct item *whole);
