/* Scanning the ASCII framework of text formats, whatever the locale. */
#pragma once

#include "base/arena.h"

/* Without the spaces, tabs and line ends around it. */
struct bytes ascii_trim(struct bytes text);

/* Comparisons that ignore the case of A to Z. */
bool ascii_is(struct bytes text, const char *word);
bool ascii_starts_with(struct bytes text, const char *prefix);
bool ascii_contains(struct bytes text, const char *word);

/* Whether `word` is in `words`, which ends with NULL. Ignores case. */
bool ascii_is_among(const char *word, const char *const *words);

char *ascii_upper(struct arena *mem, struct bytes text);
char *ascii_lower(struct arena *mem, struct bytes text);

/* Gives what precedes the first `separator`, or everything, and moves `rest` past both. */
struct bytes ascii_take_until(struct bytes *rest, char separator);

/* Gives the first line and moves `rest` past its end: CRLF, LF, CR, or the CR CR LF of a file converted
 * twice. */
struct bytes ascii_take_line(struct bytes *rest);

static inline bool ascii_is_digit(int character)
{
    return character >= '0' && character <= '9';
}

static inline bool ascii_is_letter(int character)
{
    return (character >= 'A' && character <= 'Z') || (character >= 'a' && character <= 'z');
}

static inline bool ascii_is_blank(int character)
{
    return character == ' ' || character == '\t';
}
