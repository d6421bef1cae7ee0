/* Whether two vCards, one of them from a handset, are of the same person. Pure. */
#pragma once

#include "codec/vcard/vcard.h"

/* What a card is known by, without what handsets change: case, accents, the order of names, a number's
 * form. */
struct likeness {
    struct strings words;   /* of the name, sorted */
    struct strings numbers; /* their last digits */
    struct strings emails;
    const char *name_key, *number_key; /* cards that may match have one in common; the second may be NULL */
};

struct likeness likeness_of(const struct vcard *card);

/* 0 for different people, and more for a better match. It takes a name that is the same, or cut, and a number
 * or an address in common; or the same name and nothing that disagrees. */
size_t likeness_score(const struct likeness *a, const struct likeness *b);

/* Whether the name or the numbers are the same: enough where the handset gives both cards one id. */
bool likeness_is_plausible(const struct likeness *a, const struct likeness *b);

/* Whether two TELs are one number, perhaps with its country code in only one of them. */
bool likeness_is_same_number(const struct vcard_property *a, const struct vcard_property *b);
