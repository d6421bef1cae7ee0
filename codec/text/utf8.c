#include "codec/text/utf8.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "codec/text/ascii.h"

enum {
    ASCII_END = 0x80,
    LATIN1_START = 0xA0,
    LONGEST_SEQUENCE = 4,
    MOST_MARKS = 30, /* in a row, in any real text (UAX #15, Stream-Safe Text Format) */
    ZERO_WIDTH_SPACE = 0x200B,
    BYTE_ORDER_MARK = 0xFEFF,
};

/* Where Windows-1252 differs from Latin-1, from 0x80 on. Its five unassigned bytes give 0. */
static const uint16_t windows_1252[LATIN1_START - ASCII_END] = {
    0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178,
};

static bool is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

static bool is_allowed(uint32_t code_point)
{
    if (code_point < ' ')
        return code_point == '\t' || code_point == '\r' || code_point == '\n';
    return code_point <= '~' || (code_point >= LATIN1_START && code_point != 0xFFFE && code_point != 0xFFFF);
}

bool utf8_take(struct bytes *rest, uint32_t *code_point)
{
    utf8proc_int32_t value = 0;
    utf8proc_ssize_t len = utf8proc_iterate(rest->data, (utf8proc_ssize_t)rest->len, &value);
    if (len <= 0)
        return false;
    *code_point = (uint32_t)value;
    *rest = bytes_slice(*rest, (size_t)len, SIZE_MAX);
    return true;
}

void utf8_add(struct buffer *out, uint32_t code_point)
{
    utf8proc_int32_t value = (utf8proc_int32_t)code_point;
    uint8_t encoded[LONGEST_SEQUENCE];
    utf8proc_ssize_t len =
        utf8proc_encode_char(utf8proc_codepoint_valid(value) ? value : UTF8_REPLACEMENT, encoded);
    buffer_add(out, (struct bytes){ encoded, (size_t)len });
}

/* Most text is printable ASCII, which needs no decoding. */
static struct bytes skip_printable_ascii(struct bytes text)
{
    size_t at = 0;
    while (at < text.len && text.data[at] >= ' ' && text.data[at] <= '~')
        at++;
    return bytes_slice(text, at, SIZE_MAX);
}

bool utf8_is_valid(struct bytes text)
{
    uint32_t code_point;
    while ((text = skip_printable_ascii(text)).len > 0)
        if (!utf8_take(&text, &code_point))
            return false;
    return true;
}

bool utf8_is_clean(struct bytes text)
{
    uint32_t code_point;
    while ((text = skip_printable_ascii(text)).len > 0)
        if (!utf8_take(&text, &code_point) || !is_allowed(code_point))
            return false;
    return true;
}

char *utf8_repair(struct arena *mem, struct bytes text)
{
    if (utf8_is_clean(text))
        return arena_text(mem, text);
    struct buffer out = { .mem = mem };
    while (text.len > 0) {
        uint32_t code_point = 0;
        uint8_t stray;
        if (!utf8_take(&text, &code_point) && bytes_take_byte(&text, &stray))
            code_point = stray < LATIN1_START ? windows_1252[stray - ASCII_END] : stray;
        if (is_allowed(code_point))
            utf8_add(&out, code_point);
    }
    return buffer_text(&out);
}

struct bytes utf8_prefix(struct bytes text, size_t max_len)
{
    size_t len = size_min(text.len, max_len);
    while (len > 0 && len < text.len && is_continuation(text.data[len]))
        len--;
    return bytes_slice(text, 0, len);
}

struct bytes utf8_skip_mark(struct bytes text)
{
    struct bytes mark = bytes_of(UTF8_BYTE_ORDER_MARK);
    while (bytes_start_with(text, mark))
        text = bytes_slice(text, mark.len, SIZE_MAX);
    return text;
}

static bool is_space(uint32_t code_point)
{
    return code_point <= ' ' || code_point == ZERO_WIDTH_SPACE || code_point == BYTE_ORDER_MARK ||
           utf8proc_category((utf8proc_int32_t)code_point) == UTF8PROC_CATEGORY_ZS;
}

struct bytes utf8_trim(struct bytes text)
{
    uint32_t code_point;
    for (struct bytes rest = text; utf8_take(&rest, &code_point) && is_space(code_point);)
        text = rest;
    while (text.len > 0) {
        struct bytes front = utf8_prefix(text, text.len - 1);
        struct bytes last = bytes_slice(text, front.len, SIZE_MAX);
        if (!utf8_take(&last, &code_point) || last.len > 0 || !is_space(code_point))
            break;
        text = front;
    }
    return text;
}

static bool is_ascii(const char *text)
{
    while (*text && (uint8_t)*text < ASCII_END)
        text++;
    return *text == '\0';
}

/* Two half-width modifier letters become marks when they are decomposed. */
static bool may_combine(uint32_t code_point)
{
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code_point);
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
           category == UTF8PROC_CATEGORY_LM;
}

/* All of any real text. utf8proc sorts a run of marks in quadratic time, so a longer run goes in pieces. */
static struct bytes take_stream_safe(struct bytes *rest)
{
    struct bytes whole = *rest;
    uint32_t code_point;
    for (size_t marks = 0; marks < MOST_MARKS && utf8_take(rest, &code_point);)
        marks = may_combine(code_point) ? marks + 1 : 0;
    return bytes_slice(whole, 0, whole.len - rest->len);
}

static char *normalise(struct arena *mem, const char *text, utf8proc_option_t options)
{
    struct bytes source = bytes_of(text);
    if (is_ascii(text))
        return options & UTF8PROC_CASEFOLD ? ascii_lower(mem, source) : arena_text(mem, source);
    if (!utf8_is_valid(source))
        source = bytes_of(utf8_repair(mem, source));
    struct buffer out = { .mem = mem };
    while (source.len > 0) {
        struct bytes piece = take_stream_safe(&source);
        utf8proc_uint8_t *mapped = NULL;
        (void)utf8proc_map(piece.data, (utf8proc_ssize_t)piece.len, &mapped, options | UTF8PROC_STABLE);
        buffer_add_text(&out, memory_or_abort(mapped));
        free(mapped);
    }
    return buffer_text(&out);
}

char *utf8_nfc(struct arena *mem, const char *text)
{
    return normalise(mem, text, UTF8PROC_COMPOSE);
}

char *utf8_fold(struct arena *mem, const char *text)
{
    return normalise(mem, text, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
}

char *utf8_search_key(struct arena *mem, const char *text)
{
    return normalise(mem, text,
                     UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK);
}
