/* Makes images with the layouts of real cards, blank or filled with invented contacts. */
#pragma once

#include "codec/image/image.h"

struct profile;

/* The profiles in turn; NULL past the last. The first is the default. */
const struct profile *profile_at(size_t index);
const struct profile *profile_named(const char *name);
const char *profile_name(const struct profile *profile);
const char *profile_summary(const struct profile *profile);

/* A blank card with a valid ICCID. PIN1 is 1234 and disabled, PIN2 5678, their PUKs 12345678 and 87654321,
 * and the hidden key 2468. `slots` is the size of each EF_ADN, up to 254, or 0 for the profile's own. */
struct image profile_make(struct arena *mem, const struct profile *profile, const char *iccid, size_t slots);
