/* What a vCard says about a person or a group, whichever way its author wrote it. */
#pragma once

#include "codec/text/date.h"
#include "codec/vcard/vcard.h"

/* The components of N (RFC 6350 6.2.2). */
enum vcard_name_part {
    VCARD_FAMILY,
    VCARD_GIVEN,
    VCARD_ADDITIONAL,
    VCARD_PREFIX,
    VCARD_SUFFIX,
    VCARD_NAME_PARTS,
};

enum name_order {
    NAME_GIVEN_FIRST,  /* FN as it stands, else "Given Additional Family" */
    NAME_FAMILY_FIRST, /* "Family Given Additional" where N has both a family and a given name, else FN */
};

/* From FN or N, else ORG, a nickname, a number or an address; or "". Trimmed, on one line. */
const char *vcard_display_name(const struct vcard *card, enum name_order order);

/* Sets N to a guess from a whole name: "Given Family", "Family, Given" or "Given". */
void vcard_guess_n(struct vcard *card, const char *name);

/* Trimmed; "" if there is none. */
const char *vcard_uid(const struct vcard *card);

/* A UID without "urn:uuid:", which is how a group's members and the cards that they name are compared. */
const char *vcard_bare_uid(const char *uid);

/* The value of a TEL, trimmed and without "tel:". */
const char *vcard_number(const struct vcard_property *tel);

/* The day in a BDAY or an anniversary. False if the property is NULL or holds none, such as a year alone. */
bool vcard_date(const struct vcard_property *property, struct date *date);
void vcard_set_date(struct vcard_property *property, struct date date);

/* The property that holds the wedding day, under any of the names in use, or NULL. */
struct vcard_property *vcard_find_anniversary(const struct vcard *card);

/* By KIND or by X-ADDRESSBOOKSERVER-KIND, in any version. */
bool vcard_is_group(const struct vcard *card);

/* The bare UIDs of a group's members, from both forms. */
struct strings vcard_members(const struct vcard *card);

/* Makes the card a group with exactly these members, in the form of its version. */
void vcard_set_members(struct vcard *card, const struct strings *uids);
