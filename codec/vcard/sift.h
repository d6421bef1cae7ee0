/* Making a card plainer, for a reader that wants only part of it. */
#pragma once

#include "codec/vcard/vcard.h"

/* Gives whether the property stays, and may change it. */
typedef bool vcard_sieve(struct vcard_property *property, const void *self);

/* VERSION always stays. A label goes with the property that it labels, whatever the sieve says of it. */
void vcard_sift(struct vcard *card, vcard_sieve *keeps, const void *self);

/* Removes every label, and takes each property out of its group. */
void vcard_ungroup(struct vcard *card);
