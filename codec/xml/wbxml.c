#include "codec/xml/wbxml.h"

#include <assert.h>
#include <string.h>

#include "codec/text/utf8.h"
#include "codec/xml/builder.h"

enum token { /* WAP-192, 7.1 */
    TOKEN_SWITCH_PAGE = 0x00,
    TOKEN_END = 0x01,
    TOKEN_ENTITY = 0x02,
    TOKEN_STR_I = 0x03,
    TOKEN_LITERAL = 0x04,
    TOKEN_STR_T = 0x83,
    TOKEN_OPAQUE = 0xC3,
};

enum {
    TAG_FIRST = 0x05,
    TAG_MASK = 0x3F,
    TAG_HAS_CONTENT = 0x40,
    TAG_HAS_ATTRIBUTES = 0x80,

    VERSION_1_0 = 0x00, /* has no charset in its header */
    VERSION_1_2 = 0x02,
    VERSION_1_3 = 0x03,
    CHARSET_UTF_8 = 106,

    INTEGER_BITS = 7, /* in each byte of an mb_u_int32 */
    INTEGER_MASK = 0x7F,
    INTEGER_CONTINUES = 0x80,
    INTEGER_MAX_LEN = 5,
};

struct reader {
    struct bytes rest, strings;
    const struct wbxml_language *language;
    uint8_t page;
    size_t expansion;     /* bytes taken from the string table so far */
    struct buffer entity; /* the last one, in UTF-8 */
    struct xml_builder builder;
    struct error *err;
};

static bool cut_short(struct reader *reader)
{
    return error_set(reader->err, ERROR_MALFORMED, "the document ends too early");
}

static bool take_byte(struct reader *reader, uint8_t *byte)
{
    return bytes_take_byte(&reader->rest, byte) || cut_short(reader);
}

static bool take_integer(struct reader *reader, uint32_t *integer)
{
    uint32_t value = 0;
    for (size_t len = 0; len < INTEGER_MAX_LEN && value <= UINT32_MAX >> INTEGER_BITS; len++) {
        uint8_t byte;
        if (!take_byte(reader, &byte))
            return false;
        value = value << INTEGER_BITS | (byte & INTEGER_MASK);
        if (!(byte & INTEGER_CONTINUES)) {
            *integer = value;
            return true;
        }
    }
    return error_set(reader->err, ERROR_MALFORMED, "an integer has more than 32 bits");
}

/* A length, and that many bytes. */
static bool take_counted(struct reader *reader, struct bytes *taken)
{
    uint32_t len;
    return take_integer(reader, &len) && (bytes_take(&reader->rest, len, taken) || cut_short(reader));
}

static struct bytes before_nul(struct bytes bytes)
{
    const uint8_t *nul = bytes.len > 0 ? memchr(bytes.data, 0, bytes.len) : NULL;
    return nul ? bytes_slice(bytes, 0, (size_t)(nul - bytes.data)) : bytes;
}

static bool take_inline_string(struct reader *reader, struct bytes *text)
{
    uint8_t terminator;
    return bytes_take(&reader->rest, before_nul(reader->rest).len, text) && take_byte(reader, &terminator);
}

/* The table's last string may lack its terminator. */
static bool take_table_string(struct reader *reader, struct bytes *text)
{
    uint32_t offset;
    if (!take_integer(reader, &offset))
        return false;
    if (offset >= reader->strings.len)
        return error_set(reader->err, ERROR_MALFORMED, "a reference points outside the string table");
    *text = before_nul(bytes_slice(reader->strings, offset, reader->strings.len));
    reader->expansion += text->len;
    if (reader->expansion > WBXML_MAX_EXPANSION)
        return error_set(reader->err, ERROR_TOO_LARGE, "the string table yields more than %d bytes",
                         WBXML_MAX_EXPANSION);
    return true;
}

static bool take_entity(struct reader *reader, struct bytes *text)
{
    uint32_t character;
    if (!take_integer(reader, &character))
        return false;
    reader->entity.len = 0;
    utf8_add(&reader->entity, character);
    *text = buffer_bytes(&reader->entity);
    return true;
}

static bool read_text(struct reader *reader, bool (*take)(struct reader *, struct bytes *))
{
    struct bytes text;
    if (reader->builder.depth == 0)
        return error_set(reader->err, ERROR_MALFORMED, "text stands outside any element");
    if (!take(reader, &text))
        return false;
    buffer_add(&reader->builder.text, text);
    return true;
}

static bool read_tag(struct reader *reader, uint8_t token)
{
    size_t code = token & TAG_MASK;
    if (code < TOKEN_LITERAL || (token & TAG_HAS_ATTRIBUTES))
        return error_set(reader->err, ERROR_UNSUPPORTED, "token %02X is not supported", token);
    const struct wbxml_page *page =
        reader->page < COUNT_OF(reader->language->pages) ? &reader->language->pages[reader->page] : NULL;
    struct bytes literal;
    if (code == TOKEN_LITERAL && !take_table_string(reader, &literal))
        return false;
    bool is_known = page && code >= TAG_FIRST && code - TAG_FIRST < page->tag_count;
    const char *name = is_known ? page->tags[code - TAG_FIRST] : WBXML_UNKNOWN_TAG;
    if (!xml_builder_open(&reader->builder, page && page->space ? page->space : "", name, reader->err))
        return false;
    if (!(token & TAG_HAS_CONTENT))
        xml_builder_close(&reader->builder);
    return true;
}

static bool read_token(struct reader *reader)
{
    uint8_t token;
    if (!take_byte(reader, &token))
        return false;
    switch (token) {
    case TOKEN_SWITCH_PAGE:
        return take_byte(reader, &reader->page);
    case TOKEN_END:
        if (reader->builder.depth == 0)
            return error_set(reader->err, ERROR_MALFORMED, "an element ends before any has begun");
        xml_builder_close(&reader->builder);
        return true;
    case TOKEN_ENTITY:
        return read_text(reader, take_entity);
    case TOKEN_STR_I:
        return read_text(reader, take_inline_string);
    case TOKEN_STR_T:
        return read_text(reader, take_table_string);
    case TOKEN_OPAQUE:
        return read_text(reader, take_counted);
    default:
        return read_tag(reader, token);
    }
}

static bool read_header(struct reader *reader)
{
    uint8_t version;
    uint32_t public_id, public_text_at, charset;
    if (!take_byte(reader, &version))
        return false;
    if (version > VERSION_1_3)
        return error_set(reader->err, ERROR_MALFORMED, "the first byte is not a version");
    if (!take_integer(reader, &public_id))
        return false;
    if (public_id == 0 && !take_integer(reader, &public_text_at))
        return false;
    if (version != VERSION_1_0 && !take_integer(reader, &charset))
        return false;
    return take_counted(reader, &reader->strings);
}

bool wbxml_read(struct arena *mem, struct bytes document, const struct wbxml_language *language,
                const struct xml **root, struct error *err)
{
    struct reader reader = {
        .rest = document, .language = language, .entity.mem = mem, .builder.mem = mem, .err = err
    };
    bool ok = read_header(&reader);
    while (ok && (!reader.builder.root || reader.builder.depth > 0))
        ok = read_token(&reader);
    xml_builder_release(&reader.builder);
    if (!ok)
        return error_prefix(err, "WBXML, byte %zu", document.len - reader.rest.len);
    *root = reader.builder.root;
    return true;
}

struct writer {
    struct buffer *out;
    const struct wbxml_language *language;
    uint8_t page;
};

static void write_integer(struct buffer *out, size_t value)
{
    size_t shift = 0;
    while (value >> shift > INTEGER_MASK)
        shift += INTEGER_BITS;
    for (; shift > 0; shift -= INTEGER_BITS)
        buffer_add_byte(out, (uint8_t)(value >> shift | INTEGER_CONTINUES));
    buffer_add_byte(out, value & INTEGER_MASK);
}

static void write_counted(struct buffer *out, struct bytes bytes)
{
    write_integer(out, bytes.len);
    buffer_add(out, bytes);
}

static void write_tag(struct writer *writer, const struct xml *element, uint8_t flags)
{
    uint8_t number = strcmp(element->space, writer->language->pages[0].space) == 0 ? 0 : 1;
    const struct wbxml_page *page = &writer->language->pages[number];
    size_t at = 0;
    while (at < page->tag_count && strcmp(page->tags[at], element->name) != 0)
        at++;
    assert(at < page->tag_count);
    if (number != writer->page) {
        buffer_add_byte(writer->out, TOKEN_SWITCH_PAGE);
        buffer_add_byte(writer->out, number);
        writer->page = number;
    }
    buffer_add_byte(writer->out, (uint8_t)((TAG_FIRST + at) | flags));
}

static void write_text(struct buffer *out, const struct xml *element)
{
    if (element->is_opaque || before_nul(element->text).len < element->text.len) {
        buffer_add_byte(out, TOKEN_OPAQUE);
        write_counted(out, element->text);
    } else {
        buffer_add_byte(out, TOKEN_STR_I);
        buffer_add(out, element->text);
        buffer_add_byte(out, 0);
    }
}

static void write_element(struct writer *writer, const struct xml *element)
{
    bool has_content = element->text.len > 0 || element->first;
    write_tag(writer, element, has_content ? TAG_HAS_CONTENT : 0);
    if (element->text.len > 0)
        write_text(writer->out, element);
    for (const struct xml *child = element->first; child; child = child->next)
        write_element(writer, child);
    if (has_content)
        buffer_add_byte(writer->out, TOKEN_END);
}

void wbxml_write(struct buffer *out, const struct xml *root, const struct wbxml_language *language)
{
    bool is_named_by_text = language->public_id == 0;
    buffer_add_byte(out, VERSION_1_2);
    write_integer(out, language->public_id);
    if (is_named_by_text)
        write_integer(out, 0); /* its offset in the string table */
    write_integer(out, CHARSET_UTF_8);
    write_counted(out, bytes_of(is_named_by_text ? language->public_text : NULL));
    write_element(&(struct writer){ .out = out, .language = language }, root);
}
