/* UCS-2, high byte first. */
#pragma once

#include "base/buffer.h"

bool ucs2_is_surrogate(uint32_t character);

/* Reads up to the first FFFF or 0000. Phones write UTF-16, so a surrogate pair is read as one character.
 * A lone surrogate is read as U+FFFD and makes the result false. */
bool ucs2_decode(struct arena *mem, struct bytes units, const char **text);

/* False if the text has a character beyond UCS-2. */
bool ucs2_add_text(struct buffer *units, const char *text);
