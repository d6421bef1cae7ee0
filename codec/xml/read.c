/* The XML reader, on expat. Namespaces are resolved here: expat would copy the namespace into every name that
 * uses it, which lets a small document take gigabytes before any handler can object. */
#include <expat.h>
#include <limits.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/xml/builder.h"
#include "codec/xml/xml.h"

struct binding {
    const char *prefix, *space;
    size_t depth; /* of the element that declares it */
};

struct reader {
    XML_Parser parser;
    struct xml_builder builder;
    struct binding bindings[XML_MAX_NAMESPACES];
    size_t binding_count;
    struct bytes original; /* when reading bytewise: the document that expat sees masked */
    struct error *err;
    bool has_failed; /* expat may still call handlers after it was stopped */
};

static void stop(struct reader *reader)
{
    reader->has_failed = true;
    XML_StopParser(reader->parser, XML_FALSE);
}

/* The prefix that an attribute declares, or NULL if it is an ordinary one. */
static const char *declared_prefix(const char *attribute)
{
    if (strcmp(attribute, "xmlns") == 0)
        return "";
    return bytes_start_with(bytes_of(attribute), bytes_of("xmlns:")) ? attribute + strlen("xmlns:") : NULL;
}

static bool check_length(struct reader *reader, const char *name)
{
    if (strlen(name) > XML_MAX_NAME_LEN)
        return error_set(reader->err, ERROR_TOO_LARGE, "a name is longer than %d bytes", XML_MAX_NAME_LEN);
    return true;
}

static bool bind_namespaces(struct reader *reader, const char **attributes)
{
    struct arena *mem = reader->builder.mem;
    for (; *attributes; attributes += 2) {
        const char *prefix = declared_prefix(attributes[0]);
        if (!prefix)
            continue;
        if (reader->binding_count == XML_MAX_NAMESPACES)
            return error_set(reader->err, ERROR_TOO_LARGE, "more than %d namespaces", XML_MAX_NAMESPACES);
        if (*prefix && !*attributes[1])
            return error_set(reader->err, ERROR_MALFORMED, "a prefix is bound to no namespace");
        if (!check_length(reader, prefix) || !check_length(reader, attributes[1]))
            return false;
        reader->bindings[reader->binding_count++] =
            (struct binding){ arena_strdup(mem, prefix), arena_strdup(mem, attributes[1]),
                              reader->builder.depth };
    }
    return true;
}

/* NULL for a prefix that was not declared. */
static const char *bound_namespace(const struct reader *reader, struct bytes prefix)
{
    for (size_t i = reader->binding_count; i-- > 0;)
        if (bytes_equal(bytes_of(reader->bindings[i].prefix), prefix))
            return reader->bindings[i].space;
    return prefix.len == 0 ? "" : NULL;
}

static bool open_element(struct reader *reader, const char *qualified)
{
    const char *colon = strchr(qualified, ':');
    const char *name = colon ? colon + 1 : qualified;
    struct bytes prefix = bytes_slice(bytes_of(qualified), 0, colon ? (size_t)(colon - qualified) : 0);
    const char *space = bound_namespace(reader, prefix);
    if (!space)
        return error_set(reader->err, ERROR_MALFORMED, "an element has a prefix that is not declared");
    if (colon && (!(ascii_is_letter(*name) || *name == '_') || strchr(name, ':')))
        return error_set(reader->err, ERROR_MALFORMED, "an element has no proper name after its prefix");
    return check_length(reader, name) &&
           xml_builder_open(&reader->builder, space, arena_strdup(reader->builder.mem, name), reader->err);
}

static bool keep_attributes(struct reader *reader, const char **attributes)
{
    struct arena *mem = reader->builder.mem;
    for (; *attributes; attributes += 2) {
        const char *name = attributes[0];
        bool is_foreign = strchr(name, ':') && !bytes_start_with(bytes_of(name), bytes_of("xml:"));
        if (is_foreign || declared_prefix(name))
            continue;
        struct xml_attribute attribute = { arena_strdup(mem, name), arena_strdup(mem, attributes[1]) };
        if (!xml_builder_attribute(&reader->builder, attribute, reader->err))
            return false;
    }
    return true;
}

static void on_start(void *self, const char *name, const char **attributes)
{
    struct reader *reader = self;
    if (reader->has_failed)
        return;
    if (!bind_namespaces(reader, attributes) || !open_element(reader, name) ||
        !keep_attributes(reader, attributes))
        stop(reader);
}

static void on_end(void *self, const char *name)
{
    (void)name;
    struct reader *reader = self;
    if (reader->has_failed)
        return;
    xml_builder_close(&reader->builder);
    while (reader->binding_count > 0 &&
           reader->bindings[reader->binding_count - 1].depth == reader->builder.depth)
        reader->binding_count--;
}

static void on_text(void *self, const char *text, int len)
{
    struct reader *reader = self;
    struct bytes piece = { (const uint8_t *)text, (size_t)len };
    if (reader->original.data) {
        struct bytes sent = bytes_slice(reader->original, (size_t)XML_GetCurrentByteIndex(reader->parser),
                                        (size_t)XML_GetCurrentByteCount(reader->parser));
        bool is_reference = sent.len != piece.len && bytes_start_with(sent, bytes_of("&"));
        piece = is_reference ? piece : sent;
    }
    buffer_add(&reader->builder.text, piece);
}

static void on_doctype(void *self, const char *name, const char *system_id, const char *public_id,
                       int has_declarations)
{
    (void)name, (void)system_id, (void)public_id;
    struct reader *reader = self;
    if (has_declarations) {
        error_record(reader->err, ERROR_MALFORMED, NULL, "a DOCTYPE with declarations is not accepted");
        stop(reader);
    }
}

static void on_unknown_entity(void *self, const char *name, int is_parameter)
{
    (void)name, (void)is_parameter;
    struct reader *reader = self;
    error_record(reader->err, ERROR_MALFORMED, NULL, "an entity is not defined");
    stop(reader);
}

static bool run(struct reader *reader, struct bytes document)
{
    XML_Parser parser = reader->parser;
    if (document.len > INT_MAX)
        return error_set(reader->err, ERROR_TOO_LARGE, "the document is too long");
    XML_SetUserData(parser, reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    XML_SetSkippedEntityHandler(parser, on_unknown_entity);
    if (XML_Parse(parser, (const char *)document.data, (int)document.len, XML_TRUE) == XML_STATUS_OK)
        return true;
    if (!reader->has_failed)
        error_record(reader->err, ERROR_MALFORMED, NULL, "%s", XML_ErrorString(XML_GetErrorCode(parser)));
    return error_prefix(reader->err, "XML, line %lu", (unsigned long)XML_GetCurrentLineNumber(parser));
}

/* With a NULL `encoding` the document names its own. */
static bool parse(struct reader *reader, struct bytes document, const char *encoding, const struct xml **root)
{
    reader->parser = memory_or_abort(XML_ParserCreate(encoding));
    bool ok = run(reader, document);
    XML_ParserFree(reader->parser);
    xml_builder_release(&reader->builder);
    if (ok)
        *root = reader->builder.root;
    return ok;
}

bool xml_read(struct arena *mem, struct bytes document, const struct xml **root, struct error *err)
{
    struct reader reader = { .builder.mem = mem, .err = err };
    return parse(&reader, document, NULL, root);
}

/* Expat gets a copy in which a letter stands for each byte that it could object to. Offsets in the two are
 * the same, so on_text can take the text from the original. */
bool xml_read_bytewise(struct arena *mem, struct bytes document, const struct xml **root, struct error *err)
{
    struct bytes byte_order_mark = bytes_of(UTF8_BYTE_ORDER_MARK);
    if (bytes_start_with(document, byte_order_mark))
        document = bytes_slice(document, byte_order_mark.len, document.len);
    while (document.len > 0 && document.data[document.len - 1] == '\0') /* a C string, sent whole */
        document.len--;
    uint8_t *masked = ARENA_NEW(mem, uint8_t, document.len);
    for (size_t i = 0; i < document.len; i++) {
        uint8_t byte = document.data[i];
        bool is_harmless = (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\r' || byte == '\n';
        masked[i] = is_harmless ? byte : 'x';
    }
    struct reader reader = { .builder.mem = mem, .original = document, .err = err };
    return parse(&reader, (struct bytes){ masked, document.len }, "UTF-8", root);
}
