/* Unicode text. Inside the program all text is *clean* UTF-8: well-formed, and free of what XML 1.0 cannot
 * carry or a terminal would obey, namely U+FFFE, U+FFFF and control characters other than tab, CR and LF. */
#pragma once

#include "base/buffer.h"

#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum {
    UTF8_REPLACEMENT = 0xFFFD
};

/* Moves the first character off `rest`. False, with both untouched, at the end or at ill-formed bytes. */
bool utf8_take(struct bytes *rest, uint32_t *code_point);

/* Appends a character; a surrogate or a value past U+10FFFF becomes UTF8_REPLACEMENT. */
void utf8_add(struct buffer *out, uint32_t code_point);

bool utf8_is_valid(struct bytes text);
bool utf8_is_clean(struct bytes text);

/* Clean text from any bytes: stray ones are read as Windows-1252, and what is not allowed is dropped. */
char *utf8_repair(struct arena *mem, struct bytes text);

/* The longest start of valid `text` that has at most `max_len` bytes and ends between code points. */
struct bytes utf8_prefix(struct bytes text, size_t max_len);

/* Without the byte order marks at its start. */
struct bytes utf8_skip_mark(struct bytes text);

/* Without the white space around it, no-break and zero-width spaces included. */
struct bytes utf8_trim(struct bytes text);

/* The three below repair `text` first if it is ill-formed. */
char *utf8_nfc(struct arena *mem, const char *text);

/* For comparing without regard to case: case-folded and decomposed (NFKD), as i;unicode-casemap asks. */
char *utf8_fold(struct arena *mem, const char *text);

/* For searching and sorting: folded, and without accents. */
char *utf8_search_key(struct arena *mem, const char *text);
