/* Writing a property: escaping, then encoding and folding as the card's version wants. */
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/syntax.h"

enum {
    LINE_LEN = 75, /* in bytes, without the line end (RFC 6350 3.2) */
    QUOTED_BYTE_LEN = 3,
    ADR_PARTS = 7,
};

static const char *line_end(const struct vcard *card)
{
    return memchr(card->head.data, '\r', card->head.len) ? "\r\n" : "\n";
}

/* Gives the text with `replacement` for each line break. */
static struct bytes replace_breaks(struct arena *mem, const char *text, const char *replacement)
{
    if (!strpbrk(text, "\r\n"))
        return bytes_of(text);
    struct buffer out = { .mem = mem };
    for (struct bytes rest = bytes_of(text); rest.len > 0;) {
        size_t before = rest.len;
        struct bytes line = ascii_take_line(&rest);
        buffer_add(&out, line);
        if (line.len < before)
            buffer_add_text(&out, replacement);
    }
    return buffer_bytes(&out);
}

static void add_folded(struct buffer *out, struct bytes line, const char *end)
{
    for (size_t room = LINE_LEN;; room = LINE_LEN - 1) {
        struct bytes part = utf8_prefix(line, room);
        buffer_add(out, part);
        buffer_add_text(out, end);
        line = bytes_slice(line, part.len, SIZE_MAX);
        if (line.len == 0)
            return;
        buffer_add_byte(out, ' ');
    }
}

static bool is_printable_ascii(const char *text)
{
    while (*text >= ' ' && *text <= '~')
        text++;
    return *text == '\0';
}

/* Lines break between characters, since some phones decode each line by itself. */
static void add_quoted_printable(struct buffer *out, struct bytes text, const char *end)
{
    size_t column = out->len;
    uint32_t code_point;
    for (struct bytes at = text; utf8_take(&text, &code_point); at = text) {
        size_t len = at.len - text.len;
        if (column + len * QUOTED_BYTE_LEN > LINE_LEN) {
            buffer_printf(out, "=%s", end);
            column = 0;
        }
        /* A reader would take a space at the edge of a line for folding or padding. */
        bool is_inner_space = code_point == ' ' && column > 0 && text.len > 0;
        bool is_literal = is_inner_space || (code_point > ' ' && code_point <= '~' && code_point != '=');
        for (size_t i = 0; i < len; i++)
            buffer_printf(out, is_literal ? "%c" : "=%02X", at.data[i]);
        column += is_literal ? 1 : len * QUOTED_BYTE_LEN;
    }
}

static struct buffer start_line(const struct vcard_property *property)
{
    struct buffer line = { .mem = property->card->mem };
    buffer_add_text(&line, utf8_repair(line.mem, bytes_of(property->group)));
    buffer_add_text(&line, *property->group ? "." : "");
    /* Apple's programs are not known to accept another spelling. */
    bool is_label = strcmp(property->name, VCARD_LABEL) == 0;
    buffer_add_text(&line, is_label ? "X-ABLabel" : utf8_repair(line.mem, bytes_of(property->name)));
    buffer_add(&line, property->params);
    buffer_add_byte(&line, ':');
    return line;
}

/* Plain text is never folded in 2.1, because readers disagree on what a fold leaves behind. */
static void write_2_1(struct vcard_property *property, const char *raw)
{
    const char *end = line_end(property->card);
    struct buffer out = start_line(property);
    size_t value_at = out.len;
    switch (vcard_encoding_of(property)) {
    case VCARD_PLAIN:
        buffer_add_text(&out, raw);
        break;
    case VCARD_QUOTED_PRINTABLE:
        add_quoted_printable(&out, replace_breaks(out.mem, raw, "\r\n"), end);
        break;
    case VCARD_BASE64: /* ends with a blank line */
        buffer_printf(&out, "%s ", end);
        add_folded(&out, replace_breaks(out.mem, raw, ""), end);
        break;
    }
    size_t value_len = out.len - value_at;
    buffer_add_text(&out, end);
    property->source = buffer_bytes(&out);
    property->value = bytes_slice(property->source, value_at, value_len);
}

static void write_folded(struct vcard_property *property, const char *raw)
{
    struct buffer line = start_line(property), out = { .mem = line.mem };
    property->value = replace_breaks(line.mem, raw, "\\n");
    buffer_add(&line, property->value);
    add_folded(&out, buffer_bytes(&line), line_end(property->card));
    property->source = buffer_bytes(&out);
}

void vcard_rewrite(struct vcard_property *property, struct vcard_params params, const char *raw)
{
    struct vcard *card = property->card;
    raw = utf8_repair(card->mem, bytes_of(raw));
    bool is_base64 = vcard_params_drop(&params, "ENCODING", "B");
    is_base64 |= vcard_params_drop(&params, "ENCODING", "BASE64");
    vcard_params_drop(&params, "ENCODING", NULL);
    vcard_params_drop(&params, "CHARSET", NULL);
    if (is_base64) {
        vcard_params_add(card->mem, &params, "ENCODING", card->version == VCARD_2_1 ? "BASE64" : "b");
    } else if (card->version == VCARD_2_1 && !is_printable_ascii(raw)) {
        vcard_params_add(card->mem, &params, "CHARSET", "UTF-8");
        vcard_params_add(card->mem, &params, "ENCODING", "QUOTED-PRINTABLE");
    }
    property->params = vcard_params_write(card, &params);
    property->is_ragged = false;
    if (card->version == VCARD_2_1)
        write_2_1(property, raw);
    else
        write_folded(property, raw);
}

void vcard_set_raw(struct vcard_property *property, const char *raw)
{
    struct vcard *card = property->card;
    struct vcard_params params = vcard_params(property);
    bool was_encoded = vcard_params_drop(&params, "ENCODING", NULL) || vcard_param(property, "CHARSET");
    if (was_encoded || card->version == VCARD_2_1 || !utf8_is_clean(property->params))
        vcard_rewrite(property, params, raw);
    else /* the parameters keep their spelling */
        write_folded(property, utf8_repair(card->mem, bytes_of(raw)));
}

/* 2.1 escapes only the semicolon, and only in a component. */
static const char *escape(const struct vcard *card, const char *text, bool is_component)
{
    const char *special = card->version != VCARD_2_1 ? "\\;," : is_component ? ";" : "";
    if (!strpbrk(text, special))
        return text;
    struct buffer out = { .mem = card->mem };
    for (; *text; text++) {
        if (strchr(special, *text))
            buffer_add_byte(&out, '\\');
        buffer_add_byte(&out, (uint8_t)*text);
    }
    return buffer_text(&out);
}

void vcard_set_text(struct vcard_property *property, const char *text)
{
    vcard_set_raw(property, escape(property->card, text, false));
}

static void set_joined(struct vcard_property *property, const struct strings *parts, const char *separator)
{
    struct arena *mem = property->card->mem;
    struct strings escaped = { 0 };
    LIST_FOR_EACH (const char *, part, parts)
        strings_add(mem, &escaped, escape(property->card, *part, *separator == ';'));
    vcard_set_raw(property, strings_join(mem, &escaped, separator));
}

void vcard_set_list(struct vcard_property *property, const struct strings *values)
{
    set_joined(property, values, ",");
}

void vcard_set_components(struct vcard_property *property, const struct strings *components)
{
    set_joined(property, components, ";");
}

static size_t components_required(const char *name)
{
    return strcmp(name, "N") == 0 ? VCARD_NAME_PARTS : strcmp(name, "ADR") == 0 ? ADR_PARTS : 1;
}

void vcard_set_component(struct vcard_property *property, size_t index, const char *text)
{
    struct vcard *card = property->card;
    struct strings parts = vcard_raw_split(card, vcard_raw(property), ';');
    while (parts.count <= index || parts.count < components_required(property->name))
        strings_add(card->mem, &parts, "");
    parts.items[index] = escape(card, text, true);
    vcard_set_raw(property, strings_join(card->mem, &parts, ";"));
}

void vcard_set_param(struct vcard_property *property, const char *name, const char *value)
{
    struct vcard_params params = vcard_params(property);
    if (!vcard_params_drop(&params, name, NULL) && !value)
        return;
    if (value)
        vcard_params_add(property->card->mem, &params, name, value);
    vcard_rewrite(property, params, vcard_raw(property));
}

void vcard_set_types(struct vcard_property *property, const struct strings *types)
{
    struct arena *mem = property->card->mem;
    struct vcard_params params = vcard_params(property);
    bool was_preferred = vcard_params_drop(&params, "TYPE", "PREF");
    vcard_params_drop(&params, "TYPE", NULL);
    LIST_FOR_EACH (const char *, type, types)
        vcard_params_add(mem, &params, "TYPE", *type);
    if (was_preferred)
        vcard_params_add(mem, &params, "TYPE", "PREF");
    vcard_rewrite(property, params, vcard_raw(property));
}

void vcard_set_pref(struct vcard_property *property, bool is_preferred)
{
    if (vcard_pref(property) == (is_preferred ? 1 : 0))
        return;
    struct vcard_params params = vcard_params(property);
    vcard_params_set_pref(property->card, &params, is_preferred);
    vcard_rewrite(property, params, vcard_raw(property));
}
