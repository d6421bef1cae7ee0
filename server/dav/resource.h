/* The tree of URLs as one user sees it. Nobody else's principal or books exist there. */
#pragma once

#include "server/http/http.h"
#include "sync/book/contacts.h"

/* Each is a bit, so that tables can name several. */
enum resource_kind {
    RESOURCE_ROOT = 1 << 0,       /* /dav/, and also / */
    RESOURCE_PRINCIPALS = 1 << 1, /* /dav/principals/ */
    RESOURCE_PRINCIPAL = 1 << 2,  /* /dav/principals/USER/ */
    RESOURCE_HOMES = 1 << 3,      /* /dav/books/ */
    RESOURCE_HOME = 1 << 4,       /* /dav/books/USER/ */
    RESOURCE_BOOK = 1 << 5,       /* /dav/books/USER/BOOK/ */
    RESOURCE_CONTACT = 1 << 6,    /* /dav/books/USER/BOOK/NAME */

    /* Places where something could be made. A contact's place is not looked into until resource_load. */
    RESOURCE_NO_BOOK = 1 << 7,
    RESOURCE_IN_NO_BOOK = 1 << 8,
};

enum {
    RESOURCE_ANY = RESOURCE_NO_BOOK - 1,
    RESOURCE_COLLECTION = RESOURCE_ANY & ~RESOURCE_CONTACT,
};

struct resource {
    enum resource_kind kind;
    const char *href;       /* of the collection; for a contact, of its book */
    struct book book;       /* for RESOURCE_NO_BOOK only `segment` is set */
    struct contact contact; /* only `name` is set before resource_load */
};

/* What the request's own path names, or what an href or a whole URL does. ERROR_NOT_FOUND if nothing
 * could. */
bool resource_of_request(struct http_request *request, struct resource *resource, struct error *err);
bool resource_of_url(struct arena *mem, struct http_request *request, const char *url,
                     struct resource *resource, struct error *err);

/* Reads the contact, if the resource is one. ERROR_NOT_FOUND for anything that does not exist. */
bool resource_load(struct arena *mem, struct db *db, struct resource *resource, struct error *err);

/* One of the collections from RESOURCE_ROOT to RESOURCE_HOME. */
struct resource resource_fixed(struct arena *mem, const struct http_request *request,
                               enum resource_kind kind);

struct resources LIST_OF(struct resource);

/* The collections directly inside a collection, always in the same order. */
bool resource_children(struct http_request *request, const struct resource *parent,
                       struct resources *children, struct error *err);

/* Appends its DAV:href element. */
void resource_write_href(struct buffer *out, const struct resource *resource);

/* Whether the caller may change it, or what it holds. */
bool resource_is_writable(const struct http_request *request, const struct resource *resource);
