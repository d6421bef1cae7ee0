/* The contacts of a book as responses, for PROPFIND, addressbook-query and sync-collection alike. A listing
 * follows the book's changes, so it can stop at the end of a piece and go on later without missing a
 * contact. */
#pragma once

#include "server/dav/filter.h"
#include "server/dav/multistatus.h"

struct listing {
    struct resource book;
    const char *token;           /* where to begin, or NULL; afterwards, how far it has come */
    const struct filter *filter; /* or NULL */
    size_t limit;                /* 0 for none; past it, the book gets a 507 response */
    bool shows_deleted;
    size_t count;
};

/* Adds one piece. ERROR_PRECONDITION if the token is not one of this book's. */
bool listing_add_piece(struct multistatus *answer, struct listing *listing, bool *is_done, struct error *err);
