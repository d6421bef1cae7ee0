/* The one element tree, behind WebDAV bodies and SyncML messages in XML and in WBXML. A tree lives in an
 * arena. Every lookup takes NULL for an element and then finds nothing, so lookups can be chained. */
#pragma once

#include "base/list.h"

/* What either reader accepts. A multiget has one element for each contact that it names. */
enum {
    XML_MAX_DEPTH = 32,
    XML_MAX_NODES = 250000, /* elements and attributes */
};

struct xml_attribute {
    const char *name, *value;
};

struct xml {
    const char *space; /* the namespace, or "" */
    const char *name;  /* the local name */
    struct bytes text; /* all of the element's own text, joined */
    bool is_opaque;    /* the text is a payload: CDATA in XML, opaque data in WBXML */
    struct xml_attributes LIST_OF(struct xml_attribute) attributes;
    struct xml *first, *last; /* children */
    struct xml *next;         /* sibling */
};

/* Whether the element has this name. A NULL `space` stands for any namespace, here and in xml_child. */
bool xml_is(const struct xml *element, const char *space, const char *name);

/* The first child of that name, and the next sibling that is named like `element`. */
const struct xml *xml_child(const struct xml *parent, const char *space, const char *name);
const struct xml *xml_next_alike(const struct xml *element);

/* Follows a path of local names, such as "Item/Source/LocURI". */
const struct xml *xml_find(const struct xml *from, const char *path);

/* The text without the white space around it, up to any NUL; "" for a missing element. */
const char *xml_text(struct arena *mem, const struct xml *element);

/* The text as a decimal number. False if it is anything else, or past INT32_MAX. */
bool xml_number(const struct xml *element, size_t *number);

/* The value of an attribute, or `fallback`. */
const char *xml_attribute(const struct xml *element, const char *name, const char *fallback);

/* Building. Names and text are not copied. */
struct xml *xml_new(struct arena *mem, const char *space, const char *name);
struct xml *xml_append(struct xml *parent, struct xml *child);

/* Append a new child in the parent's namespace, and give it. */
struct xml *xml_add(struct arena *mem, struct xml *parent, const char *name);
struct xml *xml_add_text(struct arena *mem, struct xml *parent, const char *name, const char *text);
struct xml *xml_add_number(struct arena *mem, struct xml *parent, const char *name, size_t number);
