/* One vCard 2.1, 3.0 (RFC 2426) or 4.0 (RFC 6350) as a list of properties, each with the bytes it came from.
 * Changing one property leaves all other bytes alone. Parsing only finds the properties; parameters and
 * values are decoded on each request.
 *
 * Everything, returned text included, lives in the card's arena, and the parsed bytes must live as long. Text
 * that is returned is clean UTF-8 (utf8.h) and never NULL, unless a contract says so. Property and parameter
 * names are given in upper case. */
#pragma once

#include "base/error.h"
#include "base/list.h"
#include "base/map.h"

/* Apple's property that labels the others of its group. */
#define VCARD_LABEL "X-ABLABEL"

enum {
    VCARD_MAX_PROPERTIES = 50000,       /* a group card has one for each member */
    VCARD_MAX_PARAM_BYTES = 256 * 1024, /* of all properties together */
};

enum vcard_version {
    VCARD_2_1,
    VCARD_3_0,
    VCARD_4_0,
};

struct vcard_property {
    struct vcard *card;
    struct vcard_property *previous, *next;
    const char *group; /* as written; "" if there is none */
    const char *name;  /* in upper case */

    /* For this folder alone. */
    struct bytes source; /* all of its lines, with their ends */
    struct bytes params; /* from the first semicolon to the colon, unfolded */
    struct bytes value;  /* still folded and encoded */
    bool is_ragged;      /* it has a blank line, a stray line or an odd line end */
};

struct vcard {
    struct arena *mem;
    enum vcard_version version;
    struct vcard_property *first, *last; /* VERSION is among them; BEGIN and END are not */

    /* For this folder alone. */
    struct bytes head, tail; /* up to the first property, and from END on */
    struct map labels;       /* each X-ABLabel by its group, in upper case */
    size_t last_item;        /* the highest N of a group "itemN" */
};

struct vcards LIST_OF(struct vcard *);

/* "2.1", "3.0" or "4.0", and back. */
const char *vcard_version_name(enum vcard_version version);
bool vcard_version_parse(const char *name, enum vcard_version *version);

/* Reads exactly one card; without VERSION it counts as 3.0. Errors name the line, never its content. */
bool vcard_parse(struct arena *mem, struct bytes text, struct vcard **card, struct error *err);

/* A 3.0 card with only VERSION and, unless `uid` is NULL, UID. */
struct vcard *vcard_new(struct arena *mem, const char *uid);

/* The parsed bytes again, with the changes made since, and then a NUL that `len` does not count. */
struct bytes vcard_write(const struct vcard *card);

/* The first property of that name, and the next one with the same name; NULL if there is none. */
struct vcard_property *vcard_find(const struct vcard *card, const char *name);
struct vcard_property *vcard_find_next(const struct vcard_property *property);

/* Visits each property of that name. The body may remove the one that it is visiting. */
#define VCARD_FOR_EACH(property, card, name)                                                                 \
    for (struct vcard_property *property = vcard_find(card, name); property;                                 \
         property = vcard_find_next(property))

/* Values. A NULL property has an empty one, so that vcard_text(vcard_find(card, "FN")) is safe. */

/* Unfolded, and decoded from quoted-printable and CHARSET, with its backslashes still in place. */
const char *vcard_raw(const struct vcard_property *property);

/* Unescaped too; lines end with LF. Right for URIs as well, which some programs escape. */
const char *vcard_text(const struct vcard_property *property);

/* The comma-separated values of CATEGORIES or NICKNAME: trimmed, and without empty ones. */
struct strings vcard_list(const struct vcard_property *property);

/* The semicolon-separated components of N, ADR or ORG; or one of them, which is "" if absent. */
struct strings vcard_components(const struct vcard_property *property);
const char *vcard_component(const struct vcard_property *property, size_t index);

/* Parameters. */

struct vcard_param {
    const char *name, *value;
};

struct vcard_params LIST_OF(struct vcard_param);

/* One item for each value, unquoted, so that these are alike: TYPE=a,b  TYPE="a,b"  TYPE=a;TYPE=b  a;b */
struct vcard_params vcard_params(const struct vcard_property *property);

/* The first value of that parameter, or NULL. */
const char *vcard_param(const struct vcard_property *property, const char *name);

/* The TYPE values in upper case, without PREF; and whether one is among them, in any case. */
struct strings vcard_types(const struct vcard_property *property);
bool vcard_has_type(const struct vcard_property *property, const char *type);

/* 1 for the most preferred (TYPE=PREF, or PREF=1) up to 100; 0 if the property does not say. */
unsigned vcard_pref(const struct vcard_property *property);

/* The X-ABLabel of the property's group, or NULL. Apple's built-in "_$!<Mobile>!$_" gives "Mobile". */
const char *vcard_label(const struct vcard_property *property);

/* Changes. Each copies its arguments, and writes the property in the manner of the card's version. */

/* Appends a property with a text value. Go on with the setters for any other value, or for parameters. */
struct vcard_property *vcard_add(struct vcard *card, const char *name, const char *text);

/* The first property of that name, which is added, empty, if there is none. */
struct vcard_property *vcard_find_or_add(struct vcard *card, const char *name);

/* Also removes the X-ABLabel that this leaves alone in its group. */
void vcard_remove(struct vcard_property *property);

void vcard_move_to_end(struct vcard_property *property);

/* These keep the group and the parameters, but for ENCODING and CHARSET. vcard_set_raw escapes nothing, which
 * suits a URI; vcard_set_component leaves the other components as they were written. */
void vcard_set_text(struct vcard_property *property, const char *text);
void vcard_set_raw(struct vcard_property *property, const char *raw);
void vcard_set_list(struct vcard_property *property, const struct strings *values);
void vcard_set_components(struct vcard_property *property, const struct strings *components);
void vcard_set_component(struct vcard_property *property, size_t index, const char *text);

/* Replaces every value of a parameter; NULL removes it. */
void vcard_set_param(struct vcard_property *property, const char *name, const char *value);

/* Replaces the TYPE values and keeps the preference. */
void vcard_set_types(struct vcard_property *property, const struct strings *types);
void vcard_set_pref(struct vcard_property *property, bool is_preferred);

/* Gives the property a group of its own if it has none. NULL removes the label. */
void vcard_set_label(struct vcard_property *property, const char *label);
