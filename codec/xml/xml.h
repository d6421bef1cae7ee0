/* The element tree as XML text. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "codec/xml/tree.h"

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"

enum {
    XML_MAX_NAMESPACES = 64, /* declarations in scope at once */
    XML_MAX_NAME_LEN = 256,  /* of a name or a namespace */
};

/* Reads a document; its text comes as UTF-8. A DOCTYPE may name a DTD, which is never fetched, but may
 * declare nothing, so there are no entities beyond the five of XML. Of prefixed attributes only "xml:" ones
 * are kept. Fails with ERROR_MALFORMED or ERROR_TOO_LARGE. */
bool xml_read(struct arena *mem, struct bytes document, const struct xml **root, struct error *err);

/* The same, but text is the very bytes that were sent, with only references resolved: CRLF stays, and bytes
 * need not be UTF-8. SyncML counts a payload in bytes and cuts it anywhere, even inside a character. */
bool xml_read_bytewise(struct arena *mem, struct bytes document, const struct xml **root, struct error *err);

/* Appends an element and all that it holds. `outer_space` is the default namespace at that place. */
void xml_write(struct buffer *out, const struct xml *element, const char *outer_space);

/* Appends text that reads back unchanged as the content of an element. What XML cannot carry (most control
 * characters, bytes that are not UTF-8) becomes U+FFFD, so the document is well-formed whatever the text. */
void xml_write_text(struct buffer *out, struct bytes text);
