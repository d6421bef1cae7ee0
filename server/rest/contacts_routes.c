/* The contacts of a book, one by one, and searching. */
#include <inttypes.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/decimal.h"
#include "server/rest/contact_document.h"
#include "server/rest/gate.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/book/search.h"

enum {
    BOOKS_IN_ONE_SEARCH = 100 /* then the page ends, however few it has found */
};

static bool target_contact(struct http_request *request, struct book *book, struct contact *contact,
                           struct error *err)
{
    int64_t id = 0;
    return target_book(request, book, err) && target_number(request, "contact", &id, err) &&
           contacts_get_by_id(request->mem, request->db, book, id, contact, err);
}

/* Keys are "CONTACT" in a book's own list, and "BOOK.CONTACT" across books. */
static bool add_matches(struct page *page, const struct book *book, const struct search *search,
                        int64_t after_id, const char *key_prefix, struct error *err)
{
    struct http_request *request = page->request;
    struct contacts found = { 0 };
    if (!search_book(request->mem, request->db, book, search, after_id, page->fetch - page->added.count,
                     &found, err))
        return false;
    LIST_FOR_EACH (const struct contact, contact, &found) {
        json_t *document = NULL;
        if (!contact_document(request, book, contact, &document, err))
            return false;
        page_add(page, arena_printf(request->mem, "%s%" PRId64, key_prefix, contact->id), document);
    }
    return true;
}

static bool list_contacts(struct http_request *request, struct error *err)
{
    struct book book;
    struct page page;
    struct search search;
    if (!target_book(request, &book, err) || !page_open(request, &page, err) ||
        !search_parse(request->mem, http_query(request, "q"), &search, err))
        return false;
    return add_matches(&page, &book, &search, page.after_id, "", err) ? page_reply(&page)
                                                                      : page_abandon(&page);
}

static bool search_books(struct page *page, const struct books *books, const struct search *search,
                         struct error *err)
{
    struct bytes after = bytes_of(page->after);
    int64_t after_contact = 0;
    ascii_take_until(&after, '.');
    decimal_take(&after, &after_contact);
    for (size_t i = 0; i < books->count && page->added.count < page->fetch; i++) {
        const struct book *book = &books->items[i];
        const char *prefix = arena_printf(page->request->mem, "%" PRId64 ".", book->id);
        if (i == BOOKS_IN_ONE_SEARCH)
            page->resume = prefix;
        else if (!add_matches(page, book, search, book->id == page->after_id ? after_contact : 0, prefix,
                              err))
            return false;
    }
    return true;
}

static bool search_everywhere(struct http_request *request, struct error *err)
{
    struct page page;
    struct search search;
    if (!page_open(request, &page, err) ||
        !search_parse(request->mem, http_query(request, "q"), &search, err))
        return false;
    struct book_filter filter = { .owner_id = request->who.user_id,
                                  .after = page.after_id - 1,
                                  .limit = BOOKS_IN_ONE_SEARCH + 1 };
    struct books books = { 0 };
    if (!query_owner(request, &filter.owner_id, err) ||
        !books_list(request->mem, request->db, &request->who, filter, &books, err))
        return false;
    return search_books(&page, &books, &search, err) ? page_reply(&page) : page_abandon(&page);
}

static bool show_contact(struct http_request *request, struct error *err)
{
    struct book book;
    struct contact contact;
    if (!target_contact(request, &book, &contact, err))
        return false;
    http_add_header(request, "Vary", "Accept");
    if (!ascii_contains(bytes_of(http_header(request, "Accept")), "text/vcard"))
        return reply_contact(request, 200, &book, &contact, err);
    buffer_add(&request->response.body, contact.vcard);
    return reply_tagged(request, 200, "text/vcard; charset=utf-8", contact.etag);
}

static bool add_contact(struct http_request *request, struct error *err)
{
    struct book book;
    struct contact_put put = { .conditions.if_none_match = "*" };
    struct contact_outcome outcome;
    if (!target_book(request, &book, err) ||
        !contact_from_body(request, NULL, ABSENT_ARE_CLEARED, &put.vcard, err))
        return false;
    if (!contacts_put(request->mem, request->db, &request->who, &book, &put, &outcome, err)) {
        if (err->kind == ERROR_PRECONDITION)
            error_record(err, ERROR_CONFLICT, "uid", "the book has a contact with this UID already");
        return false;
    }
    reply_locate(request, arena_printf(request->mem, "/books/%s/contacts/%" PRId64, book.public_id,
                                       outcome.contact.id));
    return reply_contact(request, 201, &book, &outcome.contact, err);
}

static bool rewrite_contact(struct http_request *request, struct error *err)
{
    enum absent_members absent =
        strcmp(request->route->method, "PUT") == 0 ? ABSENT_ARE_CLEARED : ABSENT_STAY;
    struct book book;
    struct contact contact;
    struct contact_outcome outcome;
    if (!target_contact(request, &book, &contact, err))
        return false;
    struct contact_put put = { .name = contact.name, .conditions = http_conditions(request) };
    return contact_from_body(request, &contact, absent, &put.vcard, err) &&
           contacts_put(request->mem, request->db, &request->who, &book, &put, &outcome, err) &&
           reply_contact(request, 200, &book, &outcome.contact, err);
}

static bool change_contact(struct http_request *request, struct error *err)
{
    return gate_atomically(request, rewrite_contact, err);
}

static bool delete_contact(struct http_request *request, struct error *err)
{
    struct book book;
    struct contact contact;
    return target_contact(request, &book, &contact, err) &&
           contacts_delete(request->db, &request->who, &book, contact.name, http_conditions(request), err) &&
           reply_empty(request);
}

static bool preview(struct http_request *request, struct error *err)
{
    struct arena *mem = request->mem;
    struct book book;
    struct contact current = { 0 };
    if (!target_book(request, &book, err) || !query_number(request, "contact", &current.id, err) ||
        (current.id != 0 && !contacts_get_by_id(mem, request->db, &book, current.id, &current, err)))
        return false;
    if (!book.iccid)
        return error_set(err, ERROR_CONFLICT, "a plain book is on no card");
    struct bytes text;
    struct vcard *card = NULL;
    struct contact_preview result;
    return contact_from_body(request, current.id != 0 ? &current : NULL, ABSENT_STAY, &text, err) &&
           vcard_parse(mem, text, &card, err) &&
           preview_contact(mem, request->db, &book, current.id, card, &result, err) &&
           reply_json(request, 200, preview_document(mem, &result));
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/contacts", PERMISSION_READ, search_everywhere },
    { "GET", API_ROOT "/books/{id}/contacts", PERMISSION_READ, list_contacts },
    { "POST", API_ROOT "/books/{id}/contacts", PERMISSION_WRITE, add_contact, CONTACT_SIZE_LIMIT },
    { "GET", API_ROOT "/books/{id}/contacts/{contact}", PERMISSION_READ, show_contact },
    { "PUT", API_ROOT "/books/{id}/contacts/{contact}", PERMISSION_WRITE, change_contact,
      CONTACT_SIZE_LIMIT },
    { "PATCH", API_ROOT "/books/{id}/contacts/{contact}", PERMISSION_WRITE, change_contact },
    { "DELETE", API_ROOT "/books/{id}/contacts/{contact}", PERMISSION_WRITE, delete_contact },
    { "POST", API_ROOT "/books/{id}/preview", PERMISSION_READ, preview, CONTACT_SIZE_LIMIT },
};

const struct http_routes contacts_routes = { rows, COUNT_OF(rows) };
