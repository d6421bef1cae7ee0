/* Base 64 (RFC 4648 section 4). */
#pragma once

#include "base/arena.h"

/* Padded, on one line. */
char *base64_encode(struct arena *mem, struct bytes bytes);

/* Skips white space and needs no padding. False, with *out untouched, on any other stray character.
 * The result is followed by a NUL that `len` does not count. */
bool base64_decode(struct arena *mem, struct bytes text, struct bytes *out);
