/* The text of a file that somebody saved with a program of their choice. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

struct decoded_text {
    /* Without a byte order mark. Bytes of Windows-1252, or of a vCard line with its own CHARSET, are still as
     * they were, for utf8_repair or the vCard reader; the rest is UTF-8. */
    struct bytes text;
    size_t guessed_line; /* the first line that can only be presumed to be Windows-1252, or 0 */
};

/* Knows UTF-8 and UTF-16 with or without a mark, and UTF-32 with one. Any other file is in `charset` or, if
 * that is NULL, in Windows-1252; where that reading is implausible, the error asks for the character set. */
bool text_decode(struct arena *mem, struct bytes file, const char *charset, struct decoded_text *out,
                 struct error *err);
