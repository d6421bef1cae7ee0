/* The three versions of SyncML in their two encodings. We answer in the dialect that we are spoken to in. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "codec/xml/tree.h"

#define SPACE_METINF "syncml:metinf"
#define SPACE_DEVINF "syncml:devinf"

struct syncml_version {
    const char *dtd, *protocol; /* VerDTD and VerProto */
    const char *space, *devinf_uri;
    uint32_t public_id, devinf_public_id; /* in WBXML; 0 where the text is used */
    const char *public_text, *devinf_public_text;
    bool has_large_objects;
    bool has_plain_md5; /* the digest is made from the password itself */
};

struct dialect {
    const struct syncml_version *version;
    bool is_wbxml;
};

/* The newest, in the encoding that `document` has. */
struct dialect dialect_guess(struct bytes document);

/* NULL for a VerDTD that we do not speak. */
const struct syncml_version *dialect_version(const char *dtd);

const char *dialect_media_type(struct dialect dialect);
const char *dialect_devinf_type(struct dialect dialect);

bool dialect_read(struct arena *mem, struct dialect dialect, struct bytes document, const struct xml **root,
                  struct error *err);
void dialect_write(struct buffer *out, struct dialect dialect, const struct xml *root);

/* The bytes that an element adds to a message, or a few more. */
size_t dialect_measure(struct dialect dialect, const struct xml *element);

/* In WBXML a DevInf is a document of its own inside Data. The first gives NULL if `data` holds none. */
const struct xml *dialect_unwrap_devinf(struct arena *mem, const struct xml *data);
void dialect_wrap_devinf(struct arena *mem, struct dialect dialect, struct xml *data, struct xml *devinf);
