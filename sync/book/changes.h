/* What has changed in a book since a token. A token is short text of letters, digits and "-._~" that names a
 * state of the book and of its directories. Tokens do not expire; only restoring a backup ends them. */
#pragma once

#include "db/books.h"
#include "db/contacts.h"

/* The token of the book as it was found. It changes whenever the book's listing does. */
bool changes_token(struct arena *mem, struct db *db, const struct book *book, const char **token,
                   struct error *err);

struct changes {
    const char *token; /* to go on from */
    bool has_more;     /* the limit was reached, or the visitor stopped */
};

/* Visits up to `limit` (0: all) contacts that have changed since `since`; one that has gone has no etag.
 * With `since` NULL or empty, that is every live contact. ERROR_PRECONDITION if the token is not this book's.
 */
bool changes_since(struct arena *mem, struct db *db, const struct book *book, const char *since, size_t limit,
                   const struct contact_visitor *visitor, struct changes *changes, struct error *err);
