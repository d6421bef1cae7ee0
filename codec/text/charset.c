#include "codec/text/charset.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/buffer.h"
#include "codec/text/ascii.h"

enum {
    CHUNK_LEN = 4096
};

/* Names that Windows programs and phones write, and what they mean by them. */
static const struct {
    const char *written, *meant;
} aliases[] = {
    { "ANSI", "WINDOWS-1252" }, { "ISO-8859-1", "WINDOWS-1252" }, { "GB2312", "GB18030" },
    { "SHIFT_JIS", "CP932" },   { "KS_C_5601-1987", "CP949" },
};

static const char *iconv_name(const char *charset)
{
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (ascii_is(bytes_of(charset), aliases[i].written))
            return aliases[i].meant;
    return charset;
}

static bool convert(iconv_t converter, struct bytes *rest, struct buffer *out)
{
    char *input = (char *)rest->data; /* iconv does not write to it */
    for (;;) {
        char chunk[CHUNK_LEN], *end = chunk;
        size_t room = sizeof chunk;
        /* The last call, without input, yields a letter held back in case an accent followed. */
        bool is_last = rest->len == 0;
        size_t result = iconv(converter, is_last ? NULL : &input, &rest->len, &end, &room);
        if (result == (size_t)-1 && errno != E2BIG)
            return false;
        buffer_add(out, (struct bytes){ (const uint8_t *)chunk, sizeof chunk - room });
        if (is_last)
            return true;
    }
}

bool charset_to_utf8(struct arena *mem, const char *charset, struct bytes text, struct bytes *out,
                     struct error *err)
{
    /* To iconv, an empty name is the locale's set and a slash starts options. */
    if (!*charset || strchr(charset, '/'))
        return error_set(err, ERROR_UNSUPPORTED, "\"%.40s\" is not the name of a character set", charset);
    iconv_t converter = iconv_open("UTF-8", iconv_name(charset));
    if ((intptr_t)converter == -1)
        return error_set(err, ERROR_UNSUPPORTED, "the character set \"%.40s\" is not known", charset);
    struct buffer converted = { .mem = mem };
    struct bytes rest = text;
    bool ok = convert(converter, &rest, &converted);
    iconv_close(converter);
    if (!ok)
        return error_set(err, ERROR_MALFORMED, "byte %zu is not valid in %.40s", text.len - rest.len + 1,
                         charset);
    *out = buffer_bytes(&converted);
    return true;
}
