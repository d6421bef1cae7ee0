/* Names, labels and group names as a card can hold them: cleaned, and cut between characters. */
#pragma once

#include "base/arena.h"

/* NFC, without what UCS-2 lacks (emoji, above all), with control characters and runs of white space as one
 * space, and none at either end. */
const char *name_clean(struct arena *mem, const char *text);

/* Whether cleaning drops more than white space. */
bool name_has_unwritable(const char *text);

/* The most of a clean name that fits an alpha field of `size` bytes. From an `ordinal` of 2 up, a name that
 * is cut ends in "#2" and so on, to tell it from another that was cut alike. */
const char *name_shorten(struct arena *mem, const char *clean, size_t size, unsigned ordinal);

/* Whether `stored`, in a field of `size` bytes, is `full` or what name_shorten makes of it. */
bool name_stands_for(struct arena *mem, const char *stored, const char *full, size_t size);

/* Both again for a name that ends in a tag such as "/W", which is never cut off. */
struct tagged_name {
    const char *clean, *tag;
};

const char *name_shorten_tagged(struct arena *mem, struct tagged_name name, size_t size, unsigned ordinal);
bool name_stands_for_tagged(struct arena *mem, const char *stored, struct tagged_name name, size_t size);
