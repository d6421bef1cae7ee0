/* Books, their settings and holds, and copying one into another. */
#include <string.h>

#include "server/rest/body.h"
#include "server/rest/card_document.h"
#include "server/rest/import_document.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/engine/hold.h"
#include "sync/transfer/copy.h"

static bool book_to_change(struct http_request *request, struct book *book, struct error *err)
{
    json_t *current = NULL;
    return target_book(request, book, err) && book_document(request, book, &current, err) &&
           reply_check_conditions(request, current, err);
}

static bool list_books(struct http_request *request, struct error *err)
{
    struct page page;
    struct book_filter filter = { .kind = http_query(request, "kind") };
    return page_open(request, &page, err) && query_owner(request, &filter.owner_id, err) &&
           reply_books(&page, filter, book_document, err);
}

static bool add_book(struct http_request *request, struct error *err)
{
    struct book_change fields = { 0 };
    struct book book;
    json_t *document = NULL;
    return body_read(request,
                     MEMBERS(REQUIRED("name", &fields.name), OPTIONAL("description", &fields.description)),
                     err) &&
           books_add(request->mem, request->db, &request->who, NULL, &fields, &book, err) &&
           book_document(request, &book, &document, err) &&
           reply_created(request, arena_printf(request->mem, "/books/%s", book.public_id), document);
}

static bool change_book(struct http_request *request, struct error *err)
{
    struct book_change change = { 0 };
    struct book book;
    return book_to_change(request, &book, err) &&
           body_read(request,
                     MEMBERS(OPTIONAL("name", &change.name), OPTIONAL("description", &change.description),
                             OPTIONAL("split", &change.splits_numbers),
                             OPTIONAL("family_name_first", &change.family_name_first)),
                     err) &&
           books_change(request->mem, request->db, &request->who, &book, &change, err) &&
           reply_book(request, err);
}

static bool remove_book(struct http_request *request, struct error *err)
{
    struct book book;
    return book_to_change(request, &book, err) && books_remove(request->db, &request->who, &book, err) &&
           reply_empty(request);
}

static bool resolve_hold(struct http_request *request, struct error *err)
{
    struct book book;
    const char *action = NULL;
    if (!target_book(request, &book, err) || !body_read(request, MEMBERS(REQUIRED("action", &action)), err))
        return false;
    bool restores = strcmp(action, "restore") == 0;
    if (!restores && strcmp(action, "accept") != 0)
        return error_in_field(err, "action", "the action is \"restore\" or \"accept\"");
    return hold_resolve(request->db, &request->who, &book, restores ? HOLD_RESTORE : HOLD_ACCEPT, err) &&
           reply_book(request, err);
}

static bool copy_to_book(struct http_request *request, struct error *err)
{
    struct book from;
    struct book to;
    const char *to_id = NULL;
    struct import_options options = { 0 };
    struct import_report report;
    if (!target_book(request, &from, err) ||
        !body_read(request,
                   MEMBERS(REQUIRED("to", &to_id), OPTIONAL("dry_run", &options.is_dry_run),
                           OPTIONAL("replace", &options.replaces)),
                   err))
        return false;
    if (!books_find(request->mem, request->db, &request->who, to_id, &to, err))
        return error_is_in_field(err, "to");
    return copy_book(request->mem, request->db, &request->who, &from, &to, options, &report, err) &&
           reply_json(request, 200, import_document(request->mem, &report, options.is_dry_run));
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/books", PERMISSION_READ, list_books },
    { "POST", API_ROOT "/books", PERMISSION_WRITE, add_book },
    { "GET", API_ROOT "/books/{id}", PERMISSION_READ, reply_book },
    { "PATCH", API_ROOT "/books/{id}", PERMISSION_WRITE, change_book },
    { "DELETE", API_ROOT "/books/{id}", PERMISSION_WRITE, remove_book },
    { "POST", API_ROOT "/books/{id}/hold", PERMISSION_WRITE, resolve_hold },
    { "POST", API_ROOT "/books/{id}/copy", PERMISSION_WRITE, copy_to_book },
};

const struct http_routes books_routes = { rows, COUNT_OF(rows) };
