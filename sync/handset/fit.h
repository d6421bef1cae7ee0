/* A vCard as a handset can hold it: its counterpart to the projection on a card. Pure. */
#pragma once

#include "codec/vcard/vcard.h"

enum {
    /* Comparing two cards takes the square of their lengths. Real ones have a few dozen properties. */
    HANDSET_MAX_PROPERTIES = 500
};

/* Limits of 0 are not known. */
struct handset_property {
    const char *name; /* "X-*" stands for every extension */
    size_t max_len, max_count;
};

struct handset_limits {
    enum vcard_version version;
    struct handset_properties LIST_OF(struct handset_property) properties; /* empty if it has not said */
    size_t max_size;                                                       /* of a whole vCard, or 0 */
    bool needs_internet_type;                                              /* on each EMAIL */
};

/* NULL if the handset has not declared the property. */
const struct handset_property *handset_declares(const struct handset_limits *limits, const char *name);

/* Takes `card` apart to make the result. Text is cut between characters; a number, an address or a picture is
 * given whole or not at all. */
struct vcard *handset_fit(struct vcard *card, const struct handset_limits *limits);

/* Handsets write them for fields that are not filled in, and some crash on reading one. */
void handset_drop_empty(struct vcard *card);

/* Whether the property's value is text in components, or plain text: the two kinds that can be cut. */
bool handset_has_components(const struct vcard_property *property);
bool handset_may_cut(const struct vcard_property *property);
