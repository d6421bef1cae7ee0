/* From the bytes of a value to its text: unfolding, quoted-printable, CHARSET, then backslashes. */
#include <string.h>

#include "base/hex.h"
#include "codec/text/ascii.h"
#include "codec/text/charset.h"
#include "codec/text/utf8.h"
#include "codec/vcard/syntax.h"

enum {
    BASE64_GROUP_LEN = 4
};

/* With the right padding, which strict readers insist on. */
static struct bytes join_base64(struct arena *mem, struct bytes value)
{
    struct buffer out = { .mem = mem };
    while (value.len > 0)
        buffer_add(&out, ascii_trim(ascii_take_line(&value)));
    while (out.len > 0 && out.data[out.len - 1] == '=')
        out.len--;
    out.len -= out.len % BASE64_GROUP_LEN == 1; /* a lone last digit holds no byte */
    buffer_pad(&out, (out.len + BASE64_GROUP_LEN - 1) / BASE64_GROUP_LEN * BASE64_GROUP_LEN, '=');
    return buffer_bytes(&out);
}

/* Takes "=" off the end of `out`, with the padding that may follow it (RFC 2045 6.7). */
static bool drop_soft_break(struct buffer *out, size_t line_start)
{
    size_t len = out->len;
    while (len > line_start && ascii_is_blank(out->data[len - 1]))
        len--;
    if (len == line_start || out->data[len - 1] != '=')
        return false;
    out->len = len - 1;
    return true;
}

static struct bytes unfold(const struct vcard *card, struct bytes value, bool has_soft_breaks)
{
    struct bytes line = ascii_take_line(&value);
    if (value.len == 0 && !has_soft_breaks)
        return line;
    struct buffer out = { .mem = card->mem };
    for (;;) {
        size_t line_start = out.len;
        buffer_add(&out, line);
        bool is_soft = has_soft_breaks && drop_soft_break(&out, line_start);
        if (value.len == 0)
            return buffer_bytes(&out);
        line = ascii_take_line(&value);
        if (is_soft)
            continue;
        if (line.len == 0 || !ascii_is_blank(line.data[0]))
            buffer_add_byte(&out, '\n');
        else if (card->version != VCARD_2_1) /* 2.1 folds before a space that is there already */
            line = bytes_slice(line, 1, SIZE_MAX);
    }
}

static struct bytes decode_quoted_printable(struct arena *mem, struct bytes text)
{
    struct buffer out = { .mem = mem };
    for (uint8_t byte; bytes_take_byte(&text, &byte);) {
        struct bytes digits;
        if (byte == '=' && hex_pair(text) >= 0 && bytes_take(&text, 2, &digits))
            byte = (uint8_t)hex_pair(digits);
        buffer_add_byte(&out, byte);
    }
    return buffer_bytes(&out);
}

static struct bytes decode_charset(const struct vcard_property *property, struct bytes text)
{
    const char *charset = vcard_param(property, "CHARSET");
    struct error ignored; /* a label that is unknown or wrong leaves the bytes to utf8_repair */
    if (charset)
        charset_to_utf8(property->card->mem, charset, text, &text, &ignored);
    return text;
}

/* It looks like ASCII, and old phones write it. The plus of a number is no shift, whatever the label says. */
static bool is_utf7(const struct vcard_property *property)
{
    return ascii_is(bytes_of(vcard_param(property, "CHARSET")), "UTF-7") &&
           strcmp(property->name, "TEL") != 0;
}

const char *vcard_raw(const struct vcard_property *property)
{
    if (!property)
        return "";
    struct arena *mem = property->card->mem;
    enum vcard_encoding encoding = vcard_encoding_of(property);
    if (encoding == VCARD_BASE64)
        return utf8_repair(mem, join_base64(mem, property->value));
    bool is_quoted = encoding == VCARD_QUOTED_PRINTABLE;
    struct bytes text = unfold(property->card, property->value, is_quoted);
    /* Plain bytes that read as UTF-8 are UTF-8: an editor has saved the file again and left its CHARSET. */
    if (!is_quoted && utf8_is_clean(text) && !is_utf7(property))
        return arena_text(mem, text);
    return utf8_repair(mem, decode_charset(property, is_quoted ? decode_quoted_printable(mem, text) : text));
}

/* The standards escape fewer; Apple and Google add the colon and the quote mark. */
static bool is_escape(const struct vcard *card, const char *at)
{
    return at[0] == '\\' && at[1] && strchr(card->version == VCARD_2_1 ? ";" : "\\;,nN:\"", at[1]);
}

static const char *unescape(const struct vcard *card, const char *raw)
{
    if (!strpbrk(raw, "\\\r"))
        return raw;
    char *text = arena_alloc(card->mem, strlen(raw) + 1, 1), *end = text;
    for (const char *at = raw; *at; at++) {
        bool is_escaped = is_escape(card, at);
        at += is_escaped || (at[0] == '\r' && at[1] == '\n');
        bool is_break = *at == '\r' || (is_escaped && (*at == 'n' || *at == 'N'));
        *end++ = (char)(is_break ? '\n' : *at);
    }
    return text;
}

const char *vcard_text(const struct vcard_property *property)
{
    return property ? unescape(property->card, vcard_raw(property)) : "";
}

struct strings vcard_raw_split(const struct vcard *card, const char *raw, char separator)
{
    struct strings parts = { 0 };
    char *at = arena_strdup(card->mem, raw);
    strings_add(card->mem, &parts, at);
    for (; *at; at++) {
        if (is_escape(card, at)) {
            at++;
        } else if (*at == separator) {
            *at = '\0';
            strings_add(card->mem, &parts, at + 1);
        }
    }
    return parts;
}

static struct strings split(const struct vcard_property *property, char separator)
{
    if (!property)
        return (struct strings){ 0 };
    struct strings parts = vcard_raw_split(property->card, vcard_raw(property), separator);
    LIST_FOR_EACH (const char *, part, &parts)
        *part = unescape(property->card, *part);
    return parts;
}

struct strings vcard_list(const struct vcard_property *property)
{
    struct strings parts = split(property, ','), values = { 0 };
    LIST_FOR_EACH (const char *, part, &parts) {
        struct bytes value = utf8_trim(bytes_of(*part));
        if (value.len > 0)
            strings_add(property->card->mem, &values, arena_text(property->card->mem, value));
    }
    return values;
}

struct strings vcard_components(const struct vcard_property *property)
{
    return split(property, ';');
}

const char *vcard_component(const struct vcard_property *property, size_t index)
{
    struct strings components = vcard_components(property);
    return index < components.count ? components.items[index] : "";
}
