/* Writing a 207 answer (RFC 4918 13). Each response goes straight into the output, and a long answer is sent
 * in pieces, so that the memory it takes does not grow with the book. */
#pragma once

#include "server/dav/dav.h"
#include "server/dav/selection.h"

#define MULTISTATUS_START XML_DECLARATION "<d:multistatus" DAV_PREFIXES ">"
#define MULTISTATUS_END "</d:multistatus>"

struct multistatus {
    struct http_request *request;
    struct selection selection;

    /* Adds responses until there are no more, when it sets *is_done, or until multistatus_is_full. */
    bool (*add_piece)(struct multistatus *answer, bool *is_done, struct error *err);
    void *state; /* of add_piece, in the request's arena */

    struct buffer *out;   /* set for add_piece */
    struct arena scratch; /* for add_piece; released after each response */
    bool is_minimal;      /* the client does not want to hear of missing properties */
};

/* An answer in the request's arena, for the caller to give a selection and add_piece. */
struct multistatus *multistatus_new(struct http_request *request);

/* Ends a handler. A failure in the first piece, which is nearly always the only one, is the handler's. */
bool multistatus_respond(struct multistatus *answer, struct error *err);

bool multistatus_is_full(const struct multistatus *answer);

/* A response with the selected properties of a resource. */
bool multistatus_add(struct multistatus *answer, const struct resource *resource, struct error *err);

/* A response with only a status. */
void multistatus_add_missing(struct multistatus *answer, const struct resource *resource);
void multistatus_add_truncated(struct multistatus *answer, const struct resource *resource);
