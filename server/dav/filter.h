/* The filter of an addressbook-query (RFC 6352 10.5). */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "codec/xml/tree.h"

enum {
    FILTER_MAX_TESTS = 256
};

struct filter;

/* A NULL or empty element lets every card pass. On failure `condition` is set to the markup of the
 * precondition that does not hold. */
bool filter_read(struct arena *mem, const struct xml *element, const struct filter **filter,
                 const char **condition, struct error *err);

/* Of a stored vCard. `mem` is for scratch. */
bool filter_matches(struct arena *mem, const struct filter *filter, struct bytes vcard);

/* Bits that the signature of every card that matches has (codec/vcard/signature.h). */
int64_t filter_signature(const struct filter *filter);

/* Appends a CARDDAV:supported-collation for each that a text-match may name. */
void filter_write_collations(struct buffer *out);
