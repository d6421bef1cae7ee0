#include "server/dav/resource.h"

#include <string.h>

#include "codec/xml/xml.h"
#include "server/http/url.h"

static const struct fixed_collection {
    enum resource_kind kind, parent;
    const char *segment; /* NULL for the user's name */
    const char *path;    /* up to the user's name */
} fixed_collections[] = {
    { RESOURCE_ROOT, 0, "dav", "/dav/" },
    { RESOURCE_PRINCIPALS, RESOURCE_ROOT, "principals", "/dav/principals/" },
    { RESOURCE_PRINCIPAL, RESOURCE_PRINCIPALS, NULL, "/dav/principals/" },
    { RESOURCE_HOMES, RESOURCE_ROOT, "books", "/dav/books/" },
    { RESOURCE_HOME, RESOURCE_HOMES, NULL, "/dav/books/" },
};

static bool not_found(struct error *err)
{
    return error_set(err, ERROR_NOT_FOUND, "there is nothing at this address");
}

struct resource resource_fixed(struct arena *mem, const struct http_request *request, enum resource_kind kind)
{
    const struct fixed_collection *row = fixed_collections;
    while (row->kind != kind)
        row++;
    struct buffer href = { .mem = mem };
    buffer_add_text(&href, request->prefix);
    buffer_add_text(&href, row->path);
    if (!row->segment) {
        url_add_segment(&href, request->who.user_name);
        buffer_add_byte(&href, '/');
    }
    return (struct resource){ .kind = kind, .href = buffer_text(&href) };
}

static struct resource resource_of_book(struct arena *mem, const struct http_request *request,
                                        const struct book *book)
{
    return (struct resource){ RESOURCE_BOOK, url_of_book(mem, request->prefix, book), *book };
}

/* 0 if `parent` has no such child. */
static enum resource_kind fixed_child(const struct http_request *request, enum resource_kind parent,
                                      const char *segment)
{
    for (size_t i = 0; i < COUNT_OF(fixed_collections); i++) {
        const struct fixed_collection *row = &fixed_collections[i];
        if (row->parent == parent &&
            strcmp(segment, row->segment ? row->segment : request->who.user_name) == 0)
            return row->kind;
    }
    return 0;
}

/* `name` is NULL for the book itself. */
static bool locate_in_home(struct arena *mem, struct http_request *request, const char *segment,
                           const char *name, struct resource *resource, struct error *err)
{
    struct book book;
    if (!books_find_own(mem, request->db, &request->who, segment, &book, err)) {
        *resource = (struct resource){ .kind = name ? RESOURCE_IN_NO_BOOK : RESOURCE_NO_BOOK,
                                       .book.segment = segment };
        return err->kind == ERROR_NOT_FOUND;
    }
    *resource = resource_of_book(mem, request, &book);
    resource->kind = name ? RESOURCE_CONTACT : RESOURCE_BOOK;
    resource->contact.name = name;
    return true;
}

static bool locate(struct arena *mem, struct http_request *request, const struct strings *segments,
                   struct resource *resource, struct error *err)
{
    if (segments->count == 0) {
        *resource = (struct resource){ RESOURCE_ROOT, arena_printf(mem, "%s/", request->prefix) };
        return true;
    }
    enum resource_kind kind = 0;
    size_t used = 0;
    while (used < segments->count && kind != RESOURCE_HOME) {
        kind = fixed_child(request, kind, segments->items[used++]);
        if (!kind)
            return not_found(err);
    }
    size_t left = segments->count - used;
    if (left > 2)
        return not_found(err);
    if (left > 0)
        return locate_in_home(mem, request, segments->items[used],
                              left == 2 ? segments->items[used + 1] : NULL, resource, err);
    *resource = resource_fixed(mem, request, kind);
    return true;
}

bool resource_of_request(struct http_request *request, struct resource *resource, struct error *err)
{
    return locate(request->mem, request, &request->segments, resource, err);
}

/* The host is not compared with ours: behind a proxy we may not know the name by which we are reached. */
bool resource_of_url(struct arena *mem, struct http_request *request, const char *url,
                     struct resource *resource, struct error *err)
{
    struct bytes path = url_path_of(bytes_of(url));
    struct bytes prefix = bytes_of(request->prefix);
    struct strings segments = { 0 };
    if (!bytes_start_with(path, prefix) ||
        !url_split_path(mem, bytes_slice(path, prefix.len, path.len), &segments) || segments.count == 0)
        return not_found(err);
    return locate(mem, request, &segments, resource, err);
}

bool resource_load(struct arena *mem, struct db *db, struct resource *resource, struct error *err)
{
    if (resource->kind == RESOURCE_CONTACT)
        return contacts_get(mem, db, &resource->book, resource->contact.name, &resource->contact, err);
    return (resource->kind & RESOURCE_ANY) || not_found(err);
}

bool resource_children(struct http_request *request, const struct resource *parent,
                       struct resources *children, struct error *err)
{
    struct arena *mem = request->mem;
    for (size_t i = 0; i < COUNT_OF(fixed_collections); i++)
        if (fixed_collections[i].parent == parent->kind)
            *LIST_PUSH(mem, children) = resource_fixed(mem, request, fixed_collections[i].kind);
    if (parent->kind != RESOURCE_HOME)
        return true;
    struct books books = { 0 };
    struct book_filter own = { .owner_id = request->who.user_id };
    if (!books_list(mem, request->db, &request->who, own, &books, err))
        return false;
    LIST_FOR_EACH (const struct book, book, &books)
        *LIST_PUSH(mem, children) = resource_of_book(mem, request, book);
    return true;
}

void resource_write_href(struct buffer *out, const struct resource *resource)
{
    buffer_add_text(out, "<d:href>");
    xml_write_text(out, bytes_of(resource->href));
    if (resource->kind == RESOURCE_CONTACT) /* once it is coded for a URL, XML has nothing to escape */
        url_add_segment(out, resource->contact.name);
    buffer_add_text(out, "</d:href>");
}

bool resource_is_writable(const struct http_request *request, const struct resource *resource)
{
    const struct principal *who = &request->who;
    if (resource->kind == RESOURCE_HOME)
        return principal_has(who, PERMISSION_WRITE) && !who->only_book;
    bool is_own = resource->kind == RESOURCE_BOOK ||
                  (resource->kind == RESOURCE_CONTACT && resource->contact.book_id == resource->book.id);
    struct error reason;
    return is_own && books_require_writable(who, &resource->book, &reason);
}
