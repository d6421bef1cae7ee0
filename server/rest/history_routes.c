/* A book's history and conflicts, and going back. */
#include "codec/vcard/json.h"
#include "server/rest/body.h"
#include "server/rest/contact_document.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/book/history.h"

static json_t *version_document(struct arena *mem, const struct version *version)
{
    struct arena scratch = { 0 };
    struct vcard *card = NULL;
    struct error unreadable;
    json_t *fields =
        vcard_parse(&scratch, version->vcard, &card, &unreadable) ? vcard_to_json(card) : json_null();
    arena_release(&scratch);
    return OBJECT_OF({ "id", json_integer(version->id) }, { "time", json_of_time(mem, version->time) },
                     { "action", json_string(version->action) }, { "who", json_of_text(mem, version->who) },
                     { "contact", json_integer(version->contact_id) }, { "fields", fields });
}

static bool list_versions(struct http_request *request, const char *action, struct error *err)
{
    struct book book;
    struct page page;
    struct versions versions = { 0 };
    if (!target_book(request, &book, err) || !page_open(request, &page, err))
        return false;
    struct version_filter filter = { .action = action, .before = page.after_id, .limit = page.fetch };
    if (!query_number(request, "contact", &filter.contact_id, err) ||
        !history_list(request->mem, request->db, &book, &filter, &versions, err))
        return false;
    LIST_FOR_EACH (const struct version, version, &versions)
        page_add_by_id(&page, version->id, version_document(request->mem, version));
    return page_reply(&page);
}

static bool list_history(struct http_request *request, struct error *err)
{
    static const char *const actions[] = { VERSION_ADD, VERSION_CHANGE, VERSION_DELETE, VERSION_CONFLICT,
                                           NULL };
    const char *action = NULL;
    return query_choice(request, "action", actions, &action, err) && list_versions(request, action, err);
}

static bool list_conflicts(struct http_request *request, struct error *err)
{
    return list_versions(request, VERSION_CONFLICT, err);
}

static bool show_version(struct http_request *request, struct error *err)
{
    struct book book;
    struct version version;
    int64_t id = 0;
    if (!target_book(request, &book, err) || !target_number(request, "version", &id, err) ||
        !db_version_get(request->mem, request->db, book.id, id, &version, err))
        return false;
    json_t *document = version_document(request->mem, &version);
    json_object_set_new(document, "vcard",
                        json_of_text(request->mem, arena_text(request->mem, version.vcard)));
    return reply_json(request, 200, document);
}

static bool restore_version(struct http_request *request, struct error *err)
{
    struct book book;
    struct contact contact;
    int64_t id = 0;
    return target_book(request, &book, err) && target_number(request, "version", &id, err) &&
           history_restore_version(request->mem, request->db, &request->who, &book, id, &contact, err) &&
           reply_contact(request, 200, &book, &contact, err);
}

static bool restore_as_of(struct http_request *request, struct error *err)
{
    struct book book;
    struct moment moment = { 0 };
    int64_t contact_id = 0;
    struct restored restored;
    return target_book(request, &book, err) &&
           body_read(request, MEMBERS(REQUIRED("time", &moment), OPTIONAL("contact", &contact_id)), err) &&
           history_restore_as_of(request->db, &request->who, &book, contact_id, moment.time, &restored,
                                 err) &&
           reply_json(request, 200,
                      OBJECT_OF({ "added", json_of_count(restored.added) },
                                { "changed", json_of_count(restored.changed) },
                                { "deleted", json_of_count(restored.deleted) }));
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/books/{id}/history", PERMISSION_READ, list_history },
    { "GET", API_ROOT "/books/{id}/history/{version}", PERMISSION_READ, show_version },
    { "POST", API_ROOT "/books/{id}/history/{version}/restore", PERMISSION_WRITE, restore_version },
    { "GET", API_ROOT "/books/{id}/conflicts", PERMISSION_READ, list_conflicts },
    { "POST", API_ROOT "/books/{id}/restore", PERMISSION_WRITE, restore_as_of },
};

const struct http_routes history_routes = { rows, COUNT_OF(rows) };
