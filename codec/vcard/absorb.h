/* Two vCards of one person made into one. */
#pragma once

#include "codec/vcard/vcard.h"

/* Adds to `kept` the values that only `other` has, and changes or removes nothing. Where there can be only
 * one, such as the name, the birthday or the photo, its own stays. True if something was added. */
bool vcard_absorb(struct vcard *kept, struct vcard *other);

/* A number or any other value, as two of them are compared: without punctuation, or without case. */
const char *vcard_value_key(const struct vcard_property *property);
