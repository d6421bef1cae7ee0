/* Attaching plain books to cards, and how far they have come. */
#include "db/rollout.h"
#include "server/rest/body.h"
#include "server/rest/card_document.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/fleet/fleet.h"
#include "sync/fleet/labels.h"

static bool directory_document(struct http_request *request, const struct book *book, json_t **document,
                               struct error *err)
{
    size_t contacts = 0;
    struct rollout rollout;
    struct label_rules rules = { 0 };
    if (!db_contacts_count(request->db, book->id, &contacts, err) ||
        !db_rollout_count(request->db, book->id, &rollout, err) ||
        !labels_of_directory(request->mem, request->db, book, &rules, err))
        return false;
    json_t *labels = json_array();
    LIST_FOR_EACH (const struct label_rule, rule, &rules)
        json_array_append_new(
            labels, OBJECT_OF({ "label", json_string(rule->label) }, { "kind", json_string(rule->kind) }));
    *document = OBJECT_OF(
        { "id", json_string(book->public_id) }, { "name", json_string(book->name) },
        { "owner", json_string(book->owner) }, { "contacts", json_of_count(contacts) }, { "labels", labels },
        { "cards", json_of_count(rollout.up_to_date + rollout.pending + rollout.short_of_room) },
        { ROLLOUT_UP_TO_DATE, json_of_count(rollout.up_to_date) },
        { ROLLOUT_PENDING, json_of_count(rollout.pending) },
        { ROLLOUT_SHORT_OF_ROOM, json_of_count(rollout.short_of_room) });
    return true;
}

static bool target_directory(struct http_request *request, struct book *directory, struct error *err)
{
    return target_book(request, directory, err) &&
           (!directory->iccid ||
            error_set(err, ERROR_NOT_FOUND,
                      "that is a card's book, and only a plain book can be a directory"));
}

static bool list_directories(struct http_request *request, struct error *err)
{
    struct page page;
    struct book_filter filter = { .kind = BOOK_KIND_PLAIN };
    return page_open(request, &page, err) && query_owner(request, &filter.owner_id, err) &&
           reply_books(&page, filter, directory_document, err);
}

static bool reply_directory(struct http_request *request, struct error *err)
{
    struct book directory;
    json_t *document = NULL;
    return target_directory(request, &directory, err) &&
           directory_document(request, &directory, &document, err) && reply_json(request, 200, document);
}

static bool list_followers(struct http_request *request, struct error *err)
{
    static const char *const states[] = { ROLLOUT_UP_TO_DATE, ROLLOUT_PENDING, ROLLOUT_SHORT_OF_ROOM, NULL };
    const char *state = NULL;
    struct book directory;
    struct page page;
    struct followers followers = { 0 };
    if (!target_directory(request, &directory, err) || !page_open(request, &page, err) ||
        !query_choice(request, "state", states, &state, err) ||
        !db_rollout_list(request->mem, request->db, directory.id, state, page.after_id, page.fetch,
                         &followers, err))
        return false;
    LIST_FOR_EACH (const struct follower, follower, &followers)
        page_add_by_id(&page, follower->book_id,
                       OBJECT_OF({ "iccid", json_string(follower->iccid) },
                                 { "book", json_string(follower->book) },
                                 { "state", json_string(follower->state) }));
    return page_reply(&page);
}

static bool set_on_card(struct http_request *request, bool is_attached, struct error *err)
{
    struct card_record card;
    struct book directory;
    struct fleet_attachment attachment = { &directory, http_query(request, "kind"), is_attached };
    return target_card(request, &card, err) && target_directory(request, &directory, err) &&
           fleet_attach(request->db, &request->who, &card, &attachment, err) && reply_card(request, err);
}

static bool attach_to_card(struct http_request *request, struct error *err)
{
    return set_on_card(request, true, err);
}

static bool detach_from_card(struct http_request *request, struct error *err)
{
    return set_on_card(request, false, err);
}

static bool set_on_cards(struct http_request *request, bool is_attached, struct error *err)
{
    struct book directory;
    struct fleet_attachment attachment = { .directory = &directory, .is_attached = is_attached };
    struct strings iccids = { 0 };
    const char *label = NULL;
    if (!target_directory(request, &directory, err) ||
        !body_read(request,
                   MEMBERS(OPTIONAL("iccids", &iccids), OPTIONAL("label", &label),
                           OPTIONAL("kind", &attachment.kind)),
                   err))
        return false;
    if ((iccids.count > 0) == (label != NULL))
        return error_in_field(err, "iccids", "give either some \"iccids\" or a \"label\"");
    bool ok = false;
    if (!label)
        ok = fleet_attach_all(request->mem, request->db, &request->who, &iccids, &attachment, err);
    else if (is_attached)
        ok = labels_attach(request->mem, request->db, &request->who, &directory, label, attachment.kind, err);
    else
        ok = labels_detach(request->mem, request->db, &request->who, &directory, label, attachment.kind, err);
    return ok && reply_directory(request, err);
}

static bool attach_to_cards(struct http_request *request, struct error *err)
{
    return set_on_cards(request, true, err);
}

static bool detach_from_cards(struct http_request *request, struct error *err)
{
    return set_on_cards(request, false, err);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/directories", PERMISSION_READ, list_directories },
    { "GET", API_ROOT "/directories/{id}", PERMISSION_READ, reply_directory },
    { "GET", API_ROOT "/directories/{id}/cards", PERMISSION_READ, list_followers },
    { "POST", API_ROOT "/directories/{id}/attach", PERMISSION_WRITE, attach_to_cards },
    { "POST", API_ROOT "/directories/{id}/detach", PERMISSION_WRITE, detach_from_cards },
    { "PUT", API_ROOT "/cards/{iccid}/directories/{id}", PERMISSION_WRITE, attach_to_card },
    { "DELETE", API_ROOT "/cards/{iccid}/directories/{id}", PERMISSION_WRITE, detach_from_card },
};

const struct http_routes directories_routes = { rows, COUNT_OF(rows) };
