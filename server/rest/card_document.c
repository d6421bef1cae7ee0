#include "server/rest/card_document.h"

#include "server/http/url.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/book/directories.h"
#include "sync/engine/standing.h"

static json_t *directories_document(const struct attachments *attachments)
{
    json_t *list = json_array();
    LIST_FOR_EACH (const struct attachment, attachment, attachments)
        json_array_append_new(list, OBJECT_OF({ "id", json_string(attachment->public_id) },
                                              { "name", json_string(attachment->name) }));
    return list;
}

static json_t *counter(const struct book_standing *standing, int64_t value)
{
    return standing->pbid ? json_integer(value) : json_null();
}

static json_t *standing_members(struct arena *mem, const struct book_standing *standing)
{
    return OBJECT_OF(
        { "seen", json_boolean(standing->is_known) }, { "pbid", json_of_text(mem, standing->pbid) },
        { "psc", counter(standing, standing->psc) }, { "cc", counter(standing, standing->cc) },
        { "puid", counter(standing, standing->puid) }, { "capacity", json_of_count(standing->capacity) },
        { "used", json_of_count(standing->used) }, { "pending", json_of_count(standing->pending) },
        { "overflow", json_of_count(standing->overflow) }, { "held", json_boolean(standing->is_held) },
        { "lost", json_of_count(standing->lost) }, { "withheld", json_boolean(standing->is_withheld) },
        { "needs_pin2", json_boolean(standing->needs_pin2) },
        { "warnings", json_of_strings(&standing->warnings) });
}

bool book_document(struct http_request *request, const struct book *book, json_t **document,
                   struct error *err)
{
    struct arena *mem = request->mem;
    size_t contacts = 0;
    struct attachments directories = { 0 };
    struct book_standing standing;
    if (!db_contacts_count(request->db, book->id, &contacts, err) ||
        !directories_of(mem, request->db, book, &directories, err) ||
        !standing_of_book(mem, request->db, book, &standing, err))
        return false;
    *document = OBJECT_OF(
        { "id", json_string(book->public_id) }, { "kind", json_string(book->kind) },
        { "url", book->owner ? json_string(url_of_book(mem, request->prefix, book)) : json_null() },
        { "name", json_string(book->name) }, { "description", json_string(book->description) },
        { "owner", json_of_text(mem, book->owner) }, { "iccid", json_of_text(mem, book->iccid) },
        { "read_only", json_boolean(book->is_read_only) }, { "split", json_boolean(book->splits_numbers) },
        { "family_name_first", json_boolean(book->family_name_first) },
        { "contacts", json_of_count(contacts) }, { "directories", directories_document(&directories) });
    json_object_update_new(*document, standing_members(mem, &standing));
    return true;
}

bool reply_book(struct http_request *request, struct error *err)
{
    struct book book;
    json_t *document = NULL;
    return target_book(request, &book, err) && book_document(request, &book, &document, err) &&
           reply_json(request, 200, document);
}

static bool book_documents(struct http_request *request, const char *iccid, json_t *list, struct error *err)
{
    struct books books = { 0 };
    if (!books_list(request->mem, request->db, &request->who, (struct book_filter){ .iccid = iccid }, &books,
                    err))
        return false;
    LIST_FOR_EACH (const struct book, book, &books) {
        json_t *document = NULL;
        if (!book_document(request, book, &document, err))
            return false;
        json_array_append_new(list, document);
    }
    return true;
}

bool card_document(struct http_request *request, const struct card_record *card, json_t **document,
                   struct error *err)
{
    struct arena *mem = request->mem;
    json_t *books = json_array();
    if (!book_documents(request, card->iccid, books, err)) {
        json_decref(books);
        return false;
    }
    *document =
        OBJECT_OF({ "iccid", json_string(card->iccid) }, { "owner", json_of_text(mem, card->owner) },
                  { "label", json_string(card->label) }, { "present", json_boolean(card->is_present) },
                  { "locked", json_boolean(card->presence.is_locked) },
                  { "reader", json_of_text(mem, card->presence.reader) },
                  { "trust_counters", json_boolean(card->trusts_counters) },
                  { "first_seen", json_of_time(mem, card->first_seen) },
                  { "last_seen", json_of_time(mem, card->last_seen) },
                  { "last_synced", json_of_time(mem, card->last_synced) }, { "books", books });
    return true;
}

bool reply_card(struct http_request *request, struct error *err)
{
    struct card_record card;
    json_t *document = NULL;
    return target_card(request, &card, err) && card_document(request, &card, &document, err) &&
           reply_json(request, 200, document);
}

bool reply_books(struct page *page, struct book_filter filter, book_renderer *render, struct error *err)
{
    struct http_request *request = page->request;
    struct books books = { 0 };
    filter.after = page->after_id;
    filter.limit = page->fetch;
    if (!books_list(request->mem, request->db, &request->who, filter, &books, err))
        return false;
    LIST_FOR_EACH (const struct book, book, &books) {
        json_t *document = NULL;
        if (!render(request, book, &document, err))
            return page_abandon(page);
        page_add_by_id(page, book->id, document);
    }
    return page_reply(page);
}
