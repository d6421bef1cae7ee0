/* Makes images with the layouts of real cards, blank or filled with invented contacts. */
#pragma once

#include "codec/image/image.h"

struct profile;

/* The profiles in turn; NULL past the last. The first is the default. */
const struct profile *profile_at(size_t index);
const struct profile *profile_named(const char *name);
const char *profile_name(const struct profile *profile);
const char *profile_summary(const struct profile *profile);

/* A blank card with this valid ICCID, the PINs of image_of, and the hidden key 2468. `slots` is the size of
 * each EF_ADN, up to 254, or 0 for the profile's own. */
struct image profile_make(struct arena *mem, const struct profile *profile, const char *iccid, size_t slots);

/* Puts up to `count` invented contacts, in several scripts, into the global phonebook. */
void profile_fill(struct arena *mem, struct image *image, size_t count);
