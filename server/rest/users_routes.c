/* Accounts. */
#include "server/rest/body.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "sync/account/login.h"
#include "sync/account/users.h"

static json_t *user_document(struct arena *mem, const struct user *user)
{
    return OBJECT_OF({ "name", json_string(user->name) }, { "admin", json_boolean(user->is_admin) },
                     { "disabled", json_boolean(user->is_disabled) },
                     { "created", json_of_time(mem, user->created) });
}

static bool target_user(struct http_request *request, struct user *user, struct error *err)
{
    return users_find(request->mem, request->db, &request->who, http_parameter(request, "name"), user, err);
}

static bool user_to_change(struct http_request *request, struct user *user, struct error *err)
{
    return target_user(request, user, err) &&
           reply_check_conditions(request, user_document(request->mem, user), err);
}

static bool list_users(struct http_request *request, struct error *err)
{
    struct page page;
    struct users users = { 0 };
    if (!page_open(request, &page, err) ||
        !users_list(request->mem, request->db, &request->who, page.after, page.fetch, &users, err))
        return false;
    LIST_FOR_EACH (const struct user, user, &users)
        page_add(&page, user->name, user_document(request->mem, user));
    return page_reply(&page);
}

static bool add_user(struct http_request *request, struct error *err)
{
    struct user_fields fields = { 0 };
    struct user user;
    return body_read(request,
                     MEMBERS(REQUIRED("name", &fields.name), REQUIRED("password", &fields.password),
                             OPTIONAL("admin", &fields.is_admin)),
                     err) &&
           users_add(request->mem, request->db, &request->who, &fields, &user, err) &&
           reply_created(request, arena_printf(request->mem, "/users/%s", user.name),
                         user_document(request->mem, &user));
}

static bool show_user(struct http_request *request, struct error *err)
{
    struct user user;
    return target_user(request, &user, err) && reply_json(request, 200, user_document(request->mem, &user));
}

/* A cookie shows only that the user has logged in on that browser, which somebody else may be using by now.
 */
static bool confirm_caller(struct http_request *request, bool sets_own_password, const char *current_password,
                           struct error *err)
{
    bool is_by_cookie = bytes_of(http_header(request, "Authorization")).len == 0;
    if (!current_password && is_by_cookie && sets_own_password)
        return error_in_field(err, "current_password", "give your current password too");
    struct login login = { request->who.user_name, current_password, request->client };
    return !current_password || login_confirm(request->mem, request->db, &login, err);
}

static bool change_user(struct http_request *request, struct error *err)
{
    struct user_change change = { 0 };
    const char *current_password = NULL;
    struct user user;
    return user_to_change(request, &user, err) &&
           body_read(request,
                     MEMBERS(OPTIONAL("password", &change.password),
                             OPTIONAL("current_password", &current_password),
                             OPTIONAL("admin", &change.is_admin), OPTIONAL("disabled", &change.is_disabled)),
                     err) &&
           confirm_caller(request, change.password && user.id == request->who.user_id, current_password,
                          err) &&
           users_change(request->mem, request->db, &request->who, &user, &change, err) &&
           reply_json(request, 200, user_document(request->mem, &user));
}

static bool remove_user(struct http_request *request, struct error *err)
{
    struct user user;
    return user_to_change(request, &user, err) && users_remove(request->db, &request->who, &user, err) &&
           reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/users", PERMISSION_ADMIN, list_users },
    { "POST", API_ROOT "/users", PERMISSION_ADMIN, add_user },
    { "GET", API_ROOT "/users/{name}", PERMISSION_READ, show_user },
    { "PATCH", API_ROOT "/users/{name}", PERMISSION_ACCOUNT, change_user },
    { "DELETE", API_ROOT "/users/{name}", PERMISSION_ADMIN, remove_user },
};

const struct http_routes users_routes = { rows, COUNT_OF(rows) };
