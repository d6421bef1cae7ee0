/* The *form*: the everyday fields of a contact as plain values. JSON and CSV are two spellings of it.
 * Applying a form to a vCard changes only the properties whose values differ, so all that the form lacks is
 * kept. */
#pragma once

#include "codec/vcard/vcard.h"

enum form_field {
    FORM_NAME,
    FORM_PREFIX,
    FORM_GIVEN_NAME,
    FORM_ADDITIONAL_NAME,
    FORM_FAMILY_NAME,
    FORM_SUFFIX,
    FORM_NICKNAMES,
    FORM_NUMBERS,
    FORM_EMAILS,
    FORM_URIS,
    FORM_GROUPS,
    FORM_ORGANIZATION,
    FORM_DEPARTMENT,
    FORM_TITLE,
    FORM_ADDRESSES,
    FORM_URLS,
    FORM_BIRTHDAY,
    FORM_ANNIVERSARY,
    FORM_NOTE,
    FORM_MEMBERS, /* given only for a group */
    FORM_FIELDS,
};

enum form_kind {
    FORM_TEXT,     /* at most one item */
    FORM_DATE,     /* at most one item: 1980-03-21 or --03-21, or what else the vCard holds */
    FORM_WORDS,    /* any number of items */
    FORM_LABELLED, /* any number, each with a label and a preference */
    FORM_ADDRESS,  /* like those, with `parts` for a value */
};

enum form_address_part {
    FORM_STREET,
    FORM_CITY,
    FORM_REGION,
    FORM_POSTAL_CODE,
    FORM_COUNTRY,
    FORM_ADDRESS_PARTS,
};

struct form_field_info {
    const char *name; /* in JSON */
    enum form_kind kind;
    const char *property;
    bool is_component;
    size_t component;
};

extern const struct form_field_info form_fields[FORM_FIELDS];

/* Text that is NULL counts as empty. */
struct form_item {
    const char *value;
    const char *label; /* standard types, such as "cell" or "work fax", or else a label of the user's */
    bool is_preferred;
    const char *parts[FORM_ADDRESS_PARTS];
};

struct form_items LIST_OF(struct form_item);

struct form {
    bool is_given[FORM_FIELDS]; /* a field that is given without items is cleared */
    struct form_items fields[FORM_FIELDS];
};

/* Gives the field, and adds the item unless it is empty. */
void form_add(struct arena *mem, struct form *form, enum form_field field, struct form_item item);

/* The first value of a field, or "". */
const char *form_text(const struct form *form, enum form_field field);

/* Lives in the card's arena. No text in it is NULL. */
struct form form_read(const struct vcard *card);

/* Where FN and N told the same name and the form changes only one of them, the other follows. */
void form_apply(const struct form *form, struct vcard *card);
