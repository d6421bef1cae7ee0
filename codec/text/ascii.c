#include "codec/text/ascii.h"

#include <string.h>

static uint8_t to_upper(uint8_t byte)
{
    return byte >= 'a' && byte <= 'z' ? (uint8_t)(byte - 'a' + 'A') : byte;
}

static uint8_t to_lower(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
}

static bool is_line_end(uint8_t byte)
{
    return byte == '\r' || byte == '\n';
}

struct bytes ascii_trim(struct bytes text)
{
    size_t start = 0, end = text.len;
    while (start < end && (ascii_is_blank(text.data[start]) || is_line_end(text.data[start])))
        start++;
    while (end > start && (ascii_is_blank(text.data[end - 1]) || is_line_end(text.data[end - 1])))
        end--;
    return bytes_slice(text, start, end - start);
}

bool ascii_starts_with(struct bytes text, const char *prefix)
{
    for (size_t i = 0; prefix[i]; i++)
        if (i == text.len || to_upper(text.data[i]) != to_upper((uint8_t)prefix[i]))
            return false;
    return true;
}

bool ascii_is(struct bytes text, const char *word)
{
    return ascii_starts_with(text, word) && text.len == strlen(word);
}

bool ascii_contains(struct bytes text, const char *word)
{
    size_t len = strlen(word);
    for (size_t at = 0; at + len <= text.len; at++)
        if (ascii_starts_with(bytes_slice(text, at, len), word))
            return true;
    return false;
}

bool ascii_is_among(const char *word, const char *const *words)
{
    struct bytes wanted = bytes_of(word);
    for (; *words; words++)
        if (ascii_is(wanted, *words))
            return true;
    return false;
}

static char *map_bytes(struct arena *mem, struct bytes text, uint8_t (*change)(uint8_t))
{
    char *changed = arena_alloc(mem, text.len + 1, 1);
    for (size_t i = 0; i < text.len; i++)
        changed[i] = (char)change(text.data[i]);
    return changed;
}

char *ascii_upper(struct arena *mem, struct bytes text)
{
    return map_bytes(mem, text, to_upper);
}

char *ascii_lower(struct arena *mem, struct bytes text)
{
    return map_bytes(mem, text, to_lower);
}

/* The part of `rest` before `len`, with `skipped` more bytes dropped. */
static struct bytes take_front(struct bytes *rest, size_t len, size_t skipped)
{
    struct bytes front = bytes_slice(*rest, 0, len);
    *rest = bytes_slice(*rest, len + skipped, SIZE_MAX);
    return front;
}

struct bytes ascii_take_until(struct bytes *rest, char separator)
{
    const uint8_t *found = rest->len ? memchr(rest->data, separator, rest->len) : NULL;
    return take_front(rest, found ? (size_t)(found - rest->data) : rest->len, 1);
}

struct bytes ascii_take_line(struct bytes *rest)
{
    size_t len = 0;
    while (len < rest->len && !is_line_end(rest->data[len]))
        len++;
    struct bytes end = bytes_slice(*rest, len, 3);
    if (ascii_starts_with(end, "\r\n"))
        return take_front(rest, len, 2);
    return take_front(rest, len, ascii_starts_with(end, "\r\r\n") ? 3 : 1);
}
