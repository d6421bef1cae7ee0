/* Other character sets, through iconv. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

/* Converts `text` from the character set of that name. ERROR_UNSUPPORTED for a name that iconv does not know,
 * ERROR_MALFORMED for bytes that the set does not have. The result is valid UTF-8, but not yet clean. */
bool charset_to_utf8(struct arena *mem, const char *charset, struct bytes text, struct bytes *out,
                     struct error *err);
