#include <string.h>

#include "codec/text/utf8.h"
#include "codec/xml/xml.h"

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

enum {
    ASCII_END = 0x80
};

/* For each place, what stands for the ASCII characters that cannot stand for themselves. */
static const char *const text_escapes[ASCII_END] = {
    ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['\r'] = "&#13;"
};
static const char *const attribute_escapes[ASCII_END] = {
    ['&'] = "&amp;", ['<'] = "&lt;", ['"'] = "&quot;", ['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;",
};
static const char *const no_escapes[ASCII_END];

/* The length of the character at the start of `text`, or 0 if XML does not allow it (XML 1.0, 2.2). */
static size_t character_len(struct bytes text)
{
    uint8_t first = text.data[0];
    if (first < ASCII_END)
        return first >= ' ' || first == '\t' || first == '\n' || first == '\r';
    uint32_t character;
    struct bytes rest = text;
    return utf8_take(&rest, &character) && character != 0xFFFE && character != 0xFFFF ? text.len - rest.len
                                                                                      : 0;
}

/* Most text is printable ASCII that stands for itself, and is passed over in this tight loop. */
static size_t skip_plain(struct bytes text, size_t at, const char *const escapes[ASCII_END])
{
    while (at < text.len && text.data[at] >= ' ' && text.data[at] < ASCII_END && !escapes[text.data[at]])
        at++;
    return at;
}

static void write_escaped(struct buffer *out, struct bytes text, const char *const escapes[ASCII_END])
{
    size_t written = 0;
    for (size_t at = 0; (at = skip_plain(text, at, escapes)) < text.len;) {
        uint8_t byte = text.data[at];
        const char *escape = byte < ASCII_END ? escapes[byte] : NULL;
        size_t len = character_len((struct bytes){ text.data + at, text.len - at });
        if (len > 0 && !escape) {
            at += len;
            continue;
        }
        buffer_add(out, (struct bytes){ text.data + written, at - written });
        buffer_add_text(out, escape ? escape : REPLACEMENT_CHARACTER);
        written = ++at;
    }
    buffer_add(out, bytes_slice(text, written, text.len));
}

void xml_write_text(struct buffer *out, struct bytes text)
{
    write_escaped(out, text, text_escapes);
}

/* A "]]>" in the text is split over two sections. */
static void write_cdata(struct buffer *out, struct bytes text)
{
    while (text.len > 0) {
        const uint8_t *end = memmem(text.data, text.len, "]]>", strlen("]]>"));
        size_t len = end ? (size_t)(end - text.data) + strlen("]]") : text.len;
        buffer_add_text(out, "<![CDATA[");
        write_escaped(out, bytes_slice(text, 0, len), no_escapes);
        buffer_add_text(out, "]]>");
        text = bytes_slice(text, len, text.len);
    }
}

static void write_attribute(struct buffer *out, const char *name, const char *value)
{
    buffer_printf(out, " %s=\"", name);
    write_escaped(out, bytes_of(value), attribute_escapes);
    buffer_add_byte(out, '"');
}

void xml_write(struct buffer *out, const struct xml *element, const char *outer_space)
{
    buffer_add_byte(out, '<');
    buffer_add_text(out, element->name);
    if (strcmp(element->space, outer_space) != 0)
        write_attribute(out, "xmlns", element->space);
    LIST_FOR_EACH (const struct xml_attribute, attribute, &element->attributes)
        write_attribute(out, attribute->name, attribute->value);
    if (element->text.len == 0 && !element->first) {
        buffer_add_text(out, "/>");
        return;
    }
    buffer_add_byte(out, '>');
    if (element->is_opaque)
        write_cdata(out, element->text);
    else
        xml_write_text(out, element->text);
    for (const struct xml *child = element->first; child; child = child->next)
        xml_write(out, child, element->space);
    buffer_add_text(out, "</");
    buffer_add_text(out, element->name);
    buffer_add_byte(out, '>');
}
