/* Generated passwords for CardDAV clients. */
#include "server/rest/body.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/account/device_passwords.h"

/* `password` is known only when it has just been made. */
static json_t *device_document(const struct http_request *request, const struct device_password *device,
                               const char *password)
{
    struct arena *mem = request->mem;
    return OBJECT_OF(
        { "id", json_integer(device->id) }, { "name", json_string(device->name) },
        { "book", json_of_text(mem, device->book) },
        { "url", json_of_text(mem, arena_printf(mem, "%s%s/dav/", request->origin, request->prefix)) },
        { "username", json_string(request->who.user_name) }, { "password", json_of_text(mem, password) },
        { "created", json_of_time(mem, device->created) },
        { "last_used", json_of_time(mem, device->last_used) });
}

static bool list_passwords(struct http_request *request, struct error *err)
{
    struct page page;
    struct device_passwords devices = { 0 };
    if (!page_open(request, &page, err) ||
        !device_passwords_list(request->mem, request->db, &request->who, &devices, err))
        return false;
    LIST_FOR_EACH (const struct device_password, device, &devices) {
        if (device->id > page.after_id)
            page_add_by_id(&page, device->id, device_document(request, device, NULL));
    }
    return page_reply(&page);
}

static bool add_password(struct http_request *request, struct error *err)
{
    const char *name = NULL;
    const char *book_id = NULL;
    const char *password = NULL;
    struct book book;
    struct device_password device;
    if (!body_read(request, MEMBERS(REQUIRED("name", &name), OPTIONAL("book", &book_id)), err))
        return false;
    if (book_id && !books_find(request->mem, request->db, &request->who, book_id, &book, err))
        return error_is_in_field(err, "book");
    return device_passwords_add(request->mem, request->db, &request->who, name, book_id ? &book : NULL,
                                &device, &password, err) &&
           reply_json(request, 201, device_document(request, &device, password));
}

static bool revoke_password(struct http_request *request, struct error *err)
{
    int64_t id = 0;
    return target_number(request, "device", &id, err) &&
           device_passwords_revoke(request->db, &request->who, id, err) && reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/device-passwords", PERMISSION_ACCOUNT, list_passwords },
    { "POST", API_ROOT "/device-passwords", PERMISSION_ACCOUNT, add_password },
    { "DELETE", API_ROOT "/device-passwords/{device}", PERMISSION_ACCOUNT, revoke_password },
};

const struct http_routes device_passwords_routes = { rows, COUNT_OF(rows) };
