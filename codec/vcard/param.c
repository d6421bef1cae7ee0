/* Parameters, in the spellings of all three versions. */
#include <stdlib.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/syntax.h"

#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

enum {
    LEAST_PREFERRED = 100
};

/* vCard 2.1 lets the name be left out; a word that is not listed here is a TYPE. */
static const char *const bare_encodings[] = { "QUOTED-PRINTABLE", "BASE64", "8BIT", "7BIT", NULL };
static const char *const bare_value_kinds[] = { "INLINE", "URL", "CONTENT-ID", "CID", NULL };

/* The types that 2.1 defines for numbers and addresses. Old phones know them only without "TYPE=". */
static const char *const bare_types[] = { "PREF",  "WORK",   "HOME",   "VOICE",    "FAX",  "MSG",   "CELL",
                                          "PAGER", "BBS",    "MODEM",  "CAR",      "ISDN", "VIDEO", "DOM",
                                          "INTL",  "POSTAL", "PARCEL", "INTERNET", NULL };

/* RFC 6868: in a 4.0 parameter, a caret and `code` stand for `character`. */
static const struct {
    uint8_t code, character;
} carets[] = { { 'n', '\n' }, { '\'', '"' }, { '^', '^' } };

static struct bytes take_outside_quotes(struct bytes *rest, uint8_t separator)
{
    size_t len = 0;
    for (bool is_quoted = false; len < rest->len && (is_quoted || rest->data[len] != separator); len++)
        is_quoted ^= rest->data[len] == '"';
    struct bytes taken = bytes_slice(*rest, 0, len);
    *rest = bytes_slice(*rest, len + 1, SIZE_MAX);
    return ascii_trim(taken);
}

static uint8_t take_after_caret(struct bytes *rest)
{
    uint8_t code;
    for (size_t i = 0; i < COUNT_OF(carets); i++)
        if (rest->len > 0 && rest->data[0] == carets[i].code && bytes_take_byte(rest, &code))
            return carets[i].character;
    return '^';
}

static const char *decode_value(const struct vcard *card, struct bytes written)
{
    uint8_t *value = arena_alloc(card->mem, written.len + 1, 1);
    size_t len = 0;
    for (uint8_t byte; bytes_take_byte(&written, &byte);)
        if (byte != '"')
            value[len++] = byte == '^' && card->version == VCARD_4_0 ? take_after_caret(&written) : byte;
    return utf8_repair(card->mem, (struct bytes){ value, len });
}

void vcard_params_add(struct arena *mem, struct vcard_params *params, const char *name, const char *value)
{
    *LIST_PUSH(mem, params) = (struct vcard_param){ name, value };
}

static void add_types(const struct vcard *card, struct bytes written, struct vcard_params *params)
{
    for (struct bytes rest = bytes_of(decode_value(card, written)); rest.len > 0;) {
        struct bytes type = ascii_trim(ascii_take_until(&rest, ','));
        if (type.len > 0)
            vcard_params_add(card->mem, params, "TYPE", arena_text(card->mem, type));
    }
}

static void add_bare(const struct vcard *card, struct bytes written, struct vcard_params *params)
{
    const char *word = decode_value(card, written);
    if (ascii_is_among(word, bare_encodings))
        vcard_params_add(card->mem, params, "ENCODING", word);
    else if (ascii_is_among(word, bare_value_kinds))
        vcard_params_add(card->mem, params, "VALUE", word);
    else
        add_types(card, written, params);
}

static void add_named(const struct vcard *card, struct bytes written, struct vcard_params *params)
{
    const char *name = ascii_upper(card->mem, ascii_trim(ascii_take_until(&written, '=')));
    if (!*name || name[strspn(name, NAME_CHARACTERS)])
        return;
    if (strcmp(name, "TYPE") == 0) {
        add_types(card, written, params);
        return;
    }
    do
        vcard_params_add(card->mem, params, name, decode_value(card, take_outside_quotes(&written, ',')));
    while (written.len > 0);
}

static bool is_bare(struct bytes written)
{
    return written.len > 0 && !memchr(written.data, '=', written.len);
}

struct vcard_params vcard_params(const struct vcard_property *property)
{
    struct vcard_params params = { 0 };
    for (struct bytes rest = property->params; rest.len > 0;) {
        struct bytes written = take_outside_quotes(&rest, ';');
        if (is_bare(written))
            add_bare(property->card, written, &params);
        else if (written.len > 0)
            add_named(property->card, written, &params);
    }
    return params;
}

bool vcard_has_bare_param(const struct vcard_property *property)
{
    for (struct bytes rest = property->params; rest.len > 0;)
        if (is_bare(take_outside_quotes(&rest, ';')))
            return true;
    return false;
}

static bool matches(const struct vcard_param *param, const char *name, const char *value)
{
    return strcmp(param->name, name) == 0 && (!value || ascii_is(bytes_of(param->value), value));
}

static const char *find_param(const struct vcard_property *property, const char *name, const char *value)
{
    struct vcard_params params = vcard_params(property);
    LIST_FOR_EACH (const struct vcard_param, param, &params)
        if (matches(param, name, value))
            return param->value;
    return NULL;
}

const char *vcard_param(const struct vcard_property *property, const char *name)
{
    return find_param(property, name, NULL);
}

bool vcard_has_type(const struct vcard_property *property, const char *type)
{
    return find_param(property, "TYPE", type) != NULL;
}

struct strings vcard_types(const struct vcard_property *property)
{
    struct arena *mem = property->card->mem;
    struct vcard_params params = vcard_params(property);
    struct strings types = { 0 };
    LIST_FOR_EACH (const struct vcard_param, param, &params)
        if (matches(param, "TYPE", NULL) && !matches(param, "TYPE", "PREF"))
            strings_add(mem, &types, ascii_upper(mem, bytes_of(param->value)));
    return types;
}

unsigned vcard_pref(const struct vcard_property *property)
{
    if (!ascii_contains(property->params, "PREF"))
        return 0;
    const char *rank = vcard_param(property, "PREF");
    if (!rank)
        return vcard_has_type(property, "PREF");
    unsigned long value = strtoul(rank, NULL, 10);
    return value == 0 ? 1 : (unsigned)size_min(value, LEAST_PREFERRED);
}

enum vcard_encoding vcard_encoding_of(const struct vcard_property *property)
{
    /* Every property is asked this, so the parameters are decoded only if the answer may be among them. */
    struct bytes params = property->params;
    if (!ascii_contains(params, "ENCODING") && !vcard_has_bare_param(property))
        return VCARD_PLAIN;
    struct bytes encoding = bytes_of(vcard_param(property, "ENCODING"));
    if (ascii_is(encoding, "QUOTED-PRINTABLE"))
        return VCARD_QUOTED_PRINTABLE;
    return ascii_is(encoding, "B") || ascii_is(encoding, "BASE64") ? VCARD_BASE64 : VCARD_PLAIN;
}

bool vcard_params_drop(struct vcard_params *params, const char *name, const char *value)
{
    size_t before = params->count;
    params->count = 0;
    for (size_t i = 0; i < before; i++)
        if (!matches(&params->items[i], name, value))
            params->items[params->count++] = params->items[i];
    return params->count < before;
}

void vcard_params_set_pref(const struct vcard *card, struct vcard_params *params, bool is_preferred)
{
    vcard_params_drop(params, "TYPE", "PREF");
    vcard_params_drop(params, "PREF", NULL);
    if (is_preferred && card->version == VCARD_4_0)
        vcard_params_add(card->mem, params, "PREF", "1");
    else if (is_preferred)
        vcard_params_add(card->mem, params, "TYPE", "PREF");
}

static void write_character(struct buffer *out, enum vcard_version version, uint8_t character)
{
    for (size_t i = 0; version == VCARD_4_0 && i < COUNT_OF(carets); i++) {
        if (carets[i].character == character) {
            buffer_printf(out, "^%c", carets[i].code);
            return;
        }
    }
    /* 3.0 has no way to write these. */
    buffer_add_byte(out, character < ' ' ? ' ' : character == '"' ? '\'' : character);
}

static void write_value(struct buffer *out, const struct vcard *card, const char *value)
{
    const char *quote = strpbrk(value, ",;:") ? "\"" : "";
    buffer_add_text(out, quote);
    for (const char *at = utf8_repair(card->mem, bytes_of(value)); *at; at++)
        write_character(out, card->version, (uint8_t)*at);
    buffer_add_text(out, quote);
}

/* The only kind of value that readers of 2.1 take; with any other they give up on the whole card. */
static bool is_word(struct arena *mem, const char *value)
{
    return ascii_is_letter(value[0]) &&
           strspn(ascii_upper(mem, bytes_of(value)), NAME_CHARACTERS) == strlen(value);
}

struct bytes vcard_params_write(const struct vcard *card, const struct vcard_params *params)
{
    struct buffer out = { .mem = card->mem };
    bool is_2_1 = card->version == VCARD_2_1;
    LIST_FOR_EACH (const struct vcard_param, param, params) {
        if (is_2_1 && !is_word(card->mem, param->value))
            continue;
        if (is_2_1 && matches(param, "TYPE", NULL) && ascii_is_among(param->value, bare_types)) {
            buffer_printf(&out, ";%s", ascii_upper(card->mem, bytes_of(param->value)));
            continue;
        }
        if (!is_2_1 && param > params->items && matches(param - 1, param->name, NULL))
            buffer_add_byte(&out, ',');
        else
            buffer_printf(&out, ";%s=", param->name);
        write_value(&out, card, param->value);
    }
    return buffer_bytes(&out);
}
