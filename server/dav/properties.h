/* The live properties: those whose values the server knows. All others are dead, and only stored. */
#pragma once

#include "server/dav/address_data.h"
#include "server/dav/resource.h"

/* What a value is worked out from. */
struct subject {
    struct arena *mem; /* for this one response */
    struct http_request *request;
    const struct resource *resource;
    const struct address_data *address_data;
    const char *token; /* a book's, if a property that is asked for `needs_token` */
};

struct live_property {
    const char *space, *name;
    unsigned kinds; /* the resources that have it */

    /* The value is one of these three. */
    void (*write)(struct buffer *out, const struct subject *subject);
    const char *markup;
    enum resource_kind link; /* an href of that fixed collection */

    bool is_in_allprop, needs_token, needs_vcard;
    bool needs_details; /* more of a contact than a brief visitor sees */
};

/* Ends with a row without a name. */
extern const struct live_property live_properties[];

/* NULL for a dead property. */
const struct live_property *live_property_named(const char *space, const char *name);

/* A token of sync/book/changes.h is given out as a URI (RFC 6578 4), with this before it. */
#define SYNC_TOKEN_PREFIX "urn:x-simbook:sync:"
