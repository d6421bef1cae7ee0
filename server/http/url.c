#include "server/http/url.h"

#include "base/hex.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

static bool is_unreserved(char character)
{
    return ascii_is_letter(character) || ascii_is_digit(character) || character == '-' || character == '.' ||
           character == '_' || character == '~';
}

void url_add_segment(struct buffer *url, const char *segment)
{
    while (*segment) {
        size_t plain = 0;
        while (is_unreserved(segment[plain]))
            plain++;
        buffer_add(url, (struct bytes){ (const uint8_t *)segment, plain });
        segment += plain;
        if (*segment)
            buffer_printf(url, "%%%02X", (uint8_t)*segment++);
    }
}

char *url_decode(struct arena *mem, struct bytes coded)
{
    uint8_t *text = ARENA_NEW(mem, uint8_t, coded.len + 1);
    size_t len = 0;
    for (size_t i = 0; i < coded.len; i++) {
        bool is_escape = coded.data[i] == '%' && i + 2 < coded.len && hex_digit(coded.data[i + 1]) >= 0 &&
                         hex_digit(coded.data[i + 2]) >= 0;
        text[len++] = (uint8_t)(is_escape ? hex_digit(coded.data[i + 1]) << 4 | hex_digit(coded.data[i + 2])
                                          : coded.data[i]);
        i += is_escape ? 2 : 0;
    }
    return utf8_is_clean((struct bytes){ text, len }) ? (char *)text : NULL;
}

bool url_split_path(struct arena *mem, struct bytes path, struct strings *segments)
{
    while (path.len > 0) {
        const char *segment = url_decode(mem, ascii_take_until(&path, '/'));
        if (!segment)
            return false;
        if (*segment)
            strings_add(mem, segments, segment);
    }
    return true;
}

struct bytes url_path_of(struct bytes url)
{
    if (!ascii_starts_with(url, "http://") && !ascii_starts_with(url, "https://"))
        return url;
    struct bytes rest = url;
    ascii_take_until(&rest, '/');
    ascii_take_until(&rest, '/');
    return bytes_slice(rest, ascii_take_until(&(struct bytes){ rest.data, rest.len }, '/').len, rest.len);
}

char *url_of_book(struct arena *mem, const char *prefix, const struct book *book)
{
    struct buffer url = { .mem = mem };
    buffer_add_text(&url, prefix);
    buffer_add_text(&url, "/dav/books/");
    url_add_segment(&url, book->owner ? book->owner : "-");
    buffer_add_byte(&url, '/');
    url_add_segment(&url, book->segment);
    buffer_add_byte(&url, '/');
    return buffer_text(&url);
}
