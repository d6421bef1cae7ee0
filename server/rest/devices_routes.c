/* The SyncML logins of a book. */
#include "server/rest/body.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "server/syncml/exchange.h"
#include "sync/handset/logins.h"

/* The password is shown only when it has just been made. */
static json_t *device_document(const struct http_request *request, const struct handset_login *login,
                               const char *password)
{
    struct arena *mem = request->mem;
    return OBJECT_OF(
        { "id", json_integer(login->id) }, { "name", json_string(login->name) },
        { "url", json_of_text(mem, arena_printf(mem, "%s%s" SYNCML_PATH, request->origin, request->prefix)) },
        { "store", json_string(SYNCML_STORE) }, { "username", json_string(login->username) },
        { "password", json_of_text(mem, password) }, { "created", json_of_time(mem, login->created) },
        { "last_used", json_of_time(mem, login->last_used) },
        { "last_synced", json_of_time(mem, login->last_synced) });
}

static bool list_devices(struct http_request *request, struct error *err)
{
    struct book book;
    struct page page;
    struct handset_logins logins = { 0 };
    if (!target_book(request, &book, err) || !page_open(request, &page, err) ||
        !handset_logins_list(request->mem, request->db, &request->who, &book, page.after_id, page.fetch,
                             &logins, err))
        return false;
    LIST_FOR_EACH (const struct handset_login, login, &logins)
        page_add_by_id(&page, login->id, device_document(request, login, NULL));
    return page_reply(&page);
}

static bool add_device(struct http_request *request, struct error *err)
{
    struct book book;
    const char *name = NULL;
    struct handset_login login;
    return target_book(request, &book, err) && body_read(request, MEMBERS(REQUIRED("name", &name)), err) &&
           handset_logins_add(request->mem, request->db, &request->who, &book, name, &login, err) &&
           reply_json(request, 201, device_document(request, &login, login.password));
}

static bool revoke_device(struct http_request *request, struct error *err)
{
    struct book book;
    int64_t id = 0;
    return target_book(request, &book, err) && target_number(request, "device", &id, err) &&
           handset_logins_revoke(request->mem, request->db, &request->who, &book, id, err) &&
           reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/books/{id}/devices", PERMISSION_ACCOUNT, list_devices },
    { "POST", API_ROOT "/books/{id}/devices", PERMISSION_ACCOUNT, add_device },
    { "DELETE", API_ROOT "/books/{id}/devices/{device}", PERMISSION_ACCOUNT, revoke_device },
};

const struct http_routes devices_routes = { rows, COUNT_OF(rows) };
