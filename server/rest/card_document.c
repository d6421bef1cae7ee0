#include "server/rest/card_document.h"

#include "server/http/url.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/directories.h"

static bool add_directories(struct http_request *request, const struct book *book, json_t *document,
                            struct error *err)
{
    struct attachments attachments = { 0 };
    if (book->has_directories && !directories_of(request->mem, request->db, book, &attachments, err))
        return false;
    json_t *list = json_array();
    LIST_FOR_EACH (const struct attachment, attachment, &attachments)
        json_array_append_new(list, OBJECT_OF({ "id", json_string(attachment->public_id) },
                                              { "name", json_string(attachment->name) }));
    json_object_set_new(document, "directories", list);
    return true;
}

bool book_document(struct http_request *request, const struct book *book, json_t **document,
                   struct error *err)
{
    struct arena *mem = request->mem;
    size_t contacts = 0;
    if (!db_contacts_count(request->db, book->id, &contacts, err))
        return false;
    *document = OBJECT_OF(
        { "id", json_string(book->public_id) }, { "kind", json_string(book->kind) },
        { "url", book->owner ? json_string(url_of_book(mem, request->prefix, book)) : json_null() },
        { "name", json_string(book->name) }, { "description", json_string(book->description) },
        { "owner", json_of_text(mem, book->owner) }, { "iccid", json_of_text(mem, book->iccid) },
        { "read_only", json_boolean(book->is_read_only) }, { "split", json_boolean(book->splits_numbers) },
        { "family_name_first", json_boolean(book->family_name_first) },
        { "contacts", json_of_count(contacts) });
    if (add_directories(request, book, *document, err))
        return true;
    json_decref(*document);
    return false;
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
