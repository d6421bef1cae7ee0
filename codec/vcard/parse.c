/* Finds where each property starts and ends. */
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/syntax.h"

static const char *const version_names[] = { [VCARD_2_1] = "2.1", [VCARD_3_0] = "3.0", [VCARD_4_0] = "4.0" };

/* Careless writers leave the line breaks in these unescaped. */
static const char *const multiline_names[] = { "NOTE", "LABEL", "ADR", NULL };

const char *vcard_version_name(enum vcard_version version)
{
    return version_names[version];
}

bool vcard_version_parse(const char *name, enum vcard_version *version)
{
    for (size_t i = 0; i < COUNT_OF(version_names); i++) {
        if (ascii_is(ascii_trim(bytes_of(name)), version_names[i])) {
            *version = (enum vcard_version)i;
            return true;
        }
    }
    return false;
}

bool vcard_is_boundary(struct bytes line, const char *word)
{
    /* Files that were joined end to end have a mark before each card. */
    line = utf8_skip_mark(line);
    return ascii_starts_with(line, word) && ascii_is(ascii_trim(ascii_take_until(&line, ':')), word) &&
           ascii_is(ascii_trim(line), "VCARD");
}

bool vcard_is_nesting(struct bytes line)
{
    return ascii_is(ascii_trim(line), "AGENT:");
}

static struct bytes peek_line(struct bytes rest)
{
    return ascii_take_line(&rest);
}

/* What has been taken from `start` to leave `rest`. */
static struct bytes taken_since(struct bytes start, struct bytes rest)
{
    return bytes_slice(start, 0, start.len - rest.len);
}

/* Takes a line with those folded onto it, and gives the last of them. */
static struct bytes take_folded(struct bytes *rest, bool *is_ragged)
{
    struct bytes line;
    do {
        struct bytes before = *rest;
        line = ascii_take_line(rest);
        struct bytes end = bytes_slice(taken_since(before, *rest), line.len, SIZE_MAX);
        *is_ragged |= !ascii_is(end, "\r\n") && !ascii_is(end, "\n");
    } while (rest->len > 0 && ascii_is_blank(rest->data[0]));
    return line;
}

/* Where the parameters end; a colon inside quotes does not count, unless they are never closed. */
static size_t find_colon(struct bytes line)
{
    size_t first = line.len;
    bool is_quoted = false;
    for (size_t at = 0; at < line.len; at++) {
        is_quoted ^= line.data[at] == '"';
        if (line.data[at] != ':')
            continue;
        if (!is_quoted)
            return at;
        first = size_min(first, at);
    }
    return first;
}

static struct bytes unfold_header(struct arena *mem, struct bytes header)
{
    if (peek_line(header).len == header.len)
        return header;
    struct buffer out = { .mem = mem };
    buffer_add(&out, ascii_take_line(&header));
    while (header.len > 0)
        buffer_add(&out, bytes_slice(ascii_take_line(&header), 1, SIZE_MAX));
    return buffer_bytes(&out);
}

static bool is_name(struct bytes name)
{
    /* Extensions are met with spaces and accents in their names. */
    bool is_extension = ascii_starts_with(name, "X-");
    for (size_t i = 0; i < name.len; i++) {
        uint8_t byte = name.data[i];
        bool is_usual = ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '-' || byte == '_';
        if (!is_usual && !(is_extension && byte >= ' '))
            return false;
    }
    return name.len > 0;
}

/* Reads the group, name and parameters of a folded line, and gives the rest as the value. */
static bool read_header(struct arena *mem, struct bytes line, struct vcard_property *out)
{
    size_t colon = find_colon(line);
    if (colon == line.len)
        return false;
    struct bytes header = unfold_header(mem, bytes_slice(line, 0, colon)), params = header;
    struct bytes full_name = ascii_take_until(&params, ';'), name = ascii_trim(full_name), group = name;
    /* Groups nest in 2.1, so the name is what follows the last dot. */
    while (name.len > 0 && memchr(name.data, '.', name.len)) {
        struct bytes part = ascii_take_until(&name, '.');
        if (part.len > 0 && !is_name(part))
            return false;
    }
    if (!is_name(name))
        return false;
    group.len -= name.len;
    out->group = group.len > 1 ? arena_text(mem, bytes_slice(group, 0, group.len - 1)) : "";
    out->name = ascii_upper(mem, name);
    out->params = bytes_slice(header, full_name.len, SIZE_MAX);
    out->value = bytes_slice(line, colon + 1, SIZE_MAX);
    return true;
}

static bool starts_property(struct arena *mem, struct bytes rest)
{
    struct vcard_property next = { 0 };
    struct bytes start = rest;
    take_folded(&rest, &next.is_ragged);
    return read_header(mem, taken_since(start, rest), &next);
}

static bool ends_with_soft_break(struct bytes line)
{
    line = ascii_trim(line);
    return line.len > 0 && line.data[line.len - 1] == '=';
}

static void take_nested_card(struct bytes *rest)
{
    while (rest->len > 0 && !vcard_is_boundary(ascii_take_line(rest), "END"))
        continue;
}

/* Takes the lines that belong to a property although they are not folded onto it. */
static void take_continuation(struct vcard_property *property, struct bytes last_line, struct bytes *rest)
{
    enum vcard_encoding encoding = vcard_encoding_of(property);
    if (vcard_is_nesting(last_line) && vcard_is_boundary(peek_line(*rest), "BEGIN")) {
        take_nested_card(rest);
        property->is_ragged = true;
    }
    bool takes_strays = encoding == VCARD_BASE64 || ascii_is_among(property->name, multiline_names);
    while (rest->len > 0) {
        bool is_soft = encoding == VCARD_QUOTED_PRINTABLE && ends_with_soft_break(last_line) &&
                       !vcard_is_boundary(peek_line(*rest), "END");
        bool is_blank = rest->data[0] == '\r' || rest->data[0] == '\n';
        if (!is_soft && !is_blank && (!takes_strays || starts_property(property->card->mem, *rest)))
            return;
        last_line = take_folded(rest, &property->is_ragged);
        property->is_ragged = true;
    }
}

static struct bytes without_last_line_ends(struct bytes text)
{
    while (text.len > 0 && (text.data[text.len - 1] == '\r' || text.data[text.len - 1] == '\n'))
        text.len--;
    return text;
}

static bool take_property(struct vcard *card, struct bytes *rest, size_t *param_bytes)
{
    struct vcard_property *property = ARENA_NEW(card->mem, struct vcard_property, 1);
    struct bytes after = *rest, last_line = take_folded(&after, &property->is_ragged);
    struct bytes folded = taken_since(*rest, after);
    if (!read_header(card->mem, folded, property))
        return false;
    vcard_link(card, property);
    *param_bytes += property->params.len;
    if (*param_bytes <= VCARD_MAX_PARAM_BYTES) /* it decodes them */
        take_continuation(property, last_line, &after);
    property->source = taken_since(*rest, after);
    size_t value_at = folded.len - property->value.len;
    property->value = without_last_line_ends(bytes_slice(property->source, value_at, SIZE_MAX));
    *rest = after;
    return true;
}

static void skip_blank_lines(struct bytes *rest)
{
    while (rest->len > 0 && ascii_trim(peek_line(*rest)).len == 0)
        ascii_take_line(rest);
}

static size_t line_number(struct bytes text, struct bytes rest)
{
    size_t number = 1;
    for (; text.len > rest.len; number++)
        ascii_take_line(&text);
    return number;
}

/* A BEGIN or END that is no boundary would become one as soon as it was decoded and written again. */
static bool is_false_boundary(const struct vcard_property *property)
{
    return property && (strcmp(property->name, "BEGIN") == 0 || strcmp(property->name, "END") == 0);
}

static bool take_properties(struct vcard *card, struct bytes text, struct bytes *rest, struct error *err)
{
    for (size_t count = 0, param_bytes = 0;; count++) {
        if (param_bytes > VCARD_MAX_PARAM_BYTES)
            return error_set(err, ERROR_TOO_LARGE, "the vCard has more than %d bytes of parameters",
                             VCARD_MAX_PARAM_BYTES);
        struct bytes line = peek_line(*rest);
        if (rest->len == 0 || vcard_is_boundary(line, "BEGIN"))
            return error_set(err, ERROR_MALFORMED, "the vCard has no END:VCARD line; it may be cut short");
        if (is_false_boundary(card->last))
            return error_set(err, ERROR_MALFORMED, "the vCard has a property named %s", card->last->name);
        if (vcard_is_boundary(line, "END"))
            return true;
        if (count == VCARD_MAX_PROPERTIES)
            return error_set(err, ERROR_TOO_LARGE, "the vCard has more than %d properties",
                             VCARD_MAX_PROPERTIES);
        if (!take_property(card, rest, &param_bytes))
            return error_set(err, ERROR_MALFORMED, "line %zu of the vCard is not of the form NAME:value",
                             line_number(text, *rest));
    }
}

bool vcard_parse(struct arena *mem, struct bytes text, struct vcard **card, struct error *err)
{
    struct vcard *parsed = ARENA_NEW(mem, struct vcard, 1);
    *parsed = (struct vcard){ .mem = mem, .version = VCARD_3_0 };
    struct bytes rest = text;
    skip_blank_lines(&rest);
    if (!vcard_is_boundary(ascii_trim(ascii_take_line(&rest)), "BEGIN"))
        return error_set(err, ERROR_MALFORMED, "not a vCard: it does not start with BEGIN:VCARD");
    skip_blank_lines(&rest);
    parsed->head = taken_since(text, rest);
    if (!take_properties(parsed, text, &rest, err))
        return false;
    parsed->tail = rest;
    ascii_take_line(&rest);
    if (ascii_contains(rest, "BEGIN:VCARD"))
        return error_set(err, ERROR_MALFORMED, "there is more than one vCard");
    const struct vcard_property *version = vcard_find(parsed, "VERSION");
    if (version && !vcard_version_parse(vcard_raw(version), &parsed->version))
        return error_set(err, ERROR_UNSUPPORTED, "the vCard's VERSION is not 2.1, 3.0 or 4.0");
    *card = parsed;
    return true;
}
