#include "codec/text/decode.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/charset.h"
#include "codec/text/utf8.h"

enum {
    SAMPLE_LEN = 1024,
    FIRST_HIGH_BYTE = 0x80,
    FIRST_ACCENTED_LETTER = 0xC0,
    /* Western words have accents here and there; other scripts have whole words of high bytes. */
    LONGEST_WESTERN_RUN = 3,
};

/* The signs and letters below 0xC0 that Western text is likely to hold. */
static const char western_signs[] = "\x80\x84\x85\x8A\x8C\x8E\x91\x92\x93\x94\x95\x96\x97\x99\x9A\x9C\x9E"
                                    "\xA0\xA1\xA3\xA7\xA9\xAA\xAB\xAE\xB0\xB2\xB4\xB7\xBA\xBB\xBD\xBF";

/* The longer of two alike comes first. */
static const struct {
    const char *charset;
    struct bytes mark;
} marks[] = {
    { "UTF-32LE", { (const uint8_t *)"\xFF\xFE\0\0", 4 } },
    { "UTF-32BE", { (const uint8_t *)"\0\0\xFE\xFF", 4 } },
    { "UTF-16LE", { (const uint8_t *)"\xFF\xFE", 2 } },
    { "UTF-16BE", { (const uint8_t *)"\xFE\xFF", 2 } },
};

/* Digits, separators and line ends give UTF-16 a NUL in every other byte, whatever the script. */
static const char *unmarked_utf16(struct bytes file)
{
    struct bytes sample = bytes_slice(file, 0, SAMPLE_LEN);
    size_t zeros[2] = { 0, 0 };
    for (size_t i = 0; i < sample.len; i++)
        zeros[i % 2] += sample.data[i] == 0;
    if (zeros[1] > sample.len / 8 && zeros[0] < zeros[1] / 4)
        return "UTF-16LE";
    return zeros[0] > sample.len / 8 && zeros[1] < zeros[0] / 4 ? "UTF-16BE" : NULL;
}

static const char *wide_charset(struct bytes file)
{
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (bytes_start_with(file, marks[i].mark))
            return marks[i].charset;
    return unmarked_utf16(file);
}

static bool looks_western(struct bytes line)
{
    size_t run = 0;
    for (size_t i = 0; i < line.len; i++) {
        uint8_t byte = line.data[i];
        run = byte >= FIRST_HIGH_BYTE ? run + 1 : 0;
        if (run > LONGEST_WESTERN_RUN ||
            (run > 0 && byte < FIRST_ACCENTED_LETTER && !strchr(western_signs, byte)))
            return false;
    }
    return true;
}

/* A line with those folded onto it, since a vCard may be folded in the middle of a character. */
static struct bytes take_unfolded(struct buffer *joined, struct bytes *rest, size_t *line_count)
{
    joined->len = 0;
    buffer_add(joined, ascii_take_line(rest));
    for (++*line_count; rest->len > 0 && ascii_is_blank(rest->data[0]); ++*line_count)
        buffer_add(joined, bytes_slice(ascii_take_line(rest), 1, SIZE_MAX));
    return buffer_bytes(joined);
}

/* Text in a code page forms a sequence of UTF-8 only by chance. */
static bool is_mostly_utf8(struct bytes text)
{
    size_t sequences = 0, strays = 0;
    while (text.len > 0) {
        uint32_t code_point;
        uint8_t stray;
        if (utf8_take(&text, &code_point))
            sequences += code_point >= FIRST_HIGH_BYTE;
        else
            strays += bytes_take_byte(&text, &stray);
    }
    return sequences >= 2 * strays;
}

static bool check_stray_bytes(struct arena *mem, struct decoded_text *decoded, struct error *err)
{
    struct buffer joined = { .mem = mem };
    size_t line_count = 0;
    bool is_utf8 = is_mostly_utf8(decoded->text);
    for (struct bytes rest = decoded->text; rest.len > 0;) {
        size_t number = line_count + 1;
        struct bytes line = take_unfolded(&joined, &rest, &line_count);
        if (utf8_is_valid(line) || ascii_contains(line, ";CHARSET="))
            continue;
        if (!is_utf8 && !looks_western(line))
            return error_in_field(
                err, "charset",
                "line %zu is neither UTF-8 nor Windows-1252: give the file's charset, "
                "such as windows-1250, windows-1251, cp850 or macintosh, or save it as UTF-8",
                number);
        if (decoded->guessed_line == 0)
            decoded->guessed_line = number;
    }
    return true;
}

bool text_decode(struct arena *mem, struct bytes file, const char *charset, struct decoded_text *out,
                 struct error *err)
{
    *out = (struct decoded_text){ .text = file };
    const char *wide = wide_charset(file);
    if (wide || (charset && !utf8_is_valid(file))) {
        if (!charset_to_utf8(mem, wide ? wide : charset, file, &out->text, err))
            return false;
    } else if (!check_stray_bytes(mem, out, err)) {
        return false;
    }
    out->text = utf8_skip_mark(out->text);
    return true;
}
