/* A signature lets a search pass over most cards without reading them. It is a Bloom filter of 63 bits: each
 * pair of neighbouring bytes in a card's folded names, e-mail addresses and numbers sets one. Signatures are
 * stored, so a change to how they are made needs a migration. */
#pragma once

#include "codec/vcard/vcard.h"

/* All bits are set for what is no vCard. */
int64_t vcard_signature(struct bytes text);

/* Bits that a card's signature has if `key` is part of the utf8_fold of a property of that name. */
int64_t vcard_signature_needed(const char *name, struct bytes key);
