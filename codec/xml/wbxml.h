/* The element tree as WBXML (WAP-192), as far as SyncML uses it: tags from code pages, text, and
 * opaque data. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "codec/xml/tree.h"

#define WBXML_UNKNOWN_TAG "unknown"

enum {
    /* How much text a document may yield by referring to its string table. */
    WBXML_MAX_EXPANSION = 1024 * 1024
};

/* The tags of one namespace, in the order of their tokens from 0x05. */
struct wbxml_page {
    const char *space;
    const char *const *tags;
    size_t tag_count;
};

struct wbxml_language {
    uint32_t public_id;      /* 0 to name the document type by `public_text` */
    const char *public_text; /* such as "-//SYNCML//DTD SyncML 1.0//EN" */
    struct wbxml_page pages[2];
};

/* Reads a document as `language`, whatever type its header names. Text is kept as the bytes that were sent. A
 * tag that the language lacks gives an element named WBXML_UNKNOWN_TAG. Fails with ERROR_MALFORMED,
 * ERROR_UNSUPPORTED (for attributes and extensions) or ERROR_TOO_LARGE. */
bool wbxml_read(struct arena *mem, struct bytes document, const struct wbxml_language *language,
                const struct xml **root, struct error *err);

/* Appends a whole document. Every element must be a tag of the language, in its page's namespace. */
void wbxml_write(struct buffer *out, const struct xml *root, const struct wbxml_language *language);
