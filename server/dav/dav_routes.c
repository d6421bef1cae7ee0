/* CardDAV (RFC 6352): where it is served, and which method applies to what. */
#include <string.h>

#include "server/dav/methods.h"

enum {
    ABSENT = RESOURCE_NO_BOOK | RESOURCE_IN_NO_BOOK
};

static dav_method dav_options;

static const struct method {
    const char *name;
    unsigned kinds;
    dav_method *run;
} methods[] = {
    { "OPTIONS", RESOURCE_ANY | ABSENT, dav_options },
    { "GET", RESOURCE_ANY, dav_get },
    { "HEAD", RESOURCE_ANY, dav_get },
    { "PROPFIND", RESOURCE_ANY, dav_propfind },
    { "REPORT", RESOURCE_ANY, dav_report },
    { "PROPPATCH", RESOURCE_ANY, dav_proppatch },
    { "PUT", RESOURCE_CONTACT | ABSENT, dav_put },
    { "DELETE", RESOURCE_BOOK | RESOURCE_CONTACT, dav_delete },
    { "COPY", RESOURCE_CONTACT, dav_copy },
    { "MOVE", RESOURCE_CONTACT, dav_move },
    { "MKCOL", RESOURCE_CONTACT | ABSENT, dav_mkcol },
};

static void add_allow(struct http_request *request, unsigned kinds)
{
    struct strings names = { 0 };
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (methods[i].kinds & kinds)
            strings_add(request->mem, &names, methods[i].name);
    http_add_header(request, "Allow", "%s", strings_join(request->mem, &names, ", "));
}

/* Clients read a collection's Allow as what they may do inside it (RFC 6352 6.1.1). */
static bool dav_options(struct http_request *request, struct resource *target, struct error *err)
{
    (void)err;
    http_add_header(request, "DAV", "1, 3, access-control, addressbook, extended-mkcol");
    add_allow(request, target->kind | RESOURCE_CONTACT);
    return http_respond(request, 200, NULL);
}

static bool serve(struct http_request *request, struct error *err)
{
    struct resource target;
    if (!resource_of_request(request, &target, err))
        return false;
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (strcmp(methods[i].name, request->method) == 0 && (methods[i].kinds & target.kind))
            return methods[i].run(request, &target, err);
    if (target.kind & ABSENT)
        return error_set(err, ERROR_NOT_FOUND, "there is no such address book");
    add_allow(request, target.kind);
    return dav_refuse(request, 405, "", "the method does not apply to this resource");
}

/* RFC 6764 5. */
static bool redirect_to_root(struct http_request *request, struct error *err)
{
    (void)err;
    http_add_header(request, "Location", "%s/dav/", request->prefix);
    return http_respond(request, 301, NULL);
}

static const struct http_route rows[] = {
    { "*", "/.well-known/carddav", PERMISSION_NONE, redirect_to_root },
    { "OPTIONS", "/", PERMISSION_READ, serve, .admits_devices = true },
    { "PROPFIND", "/", PERMISSION_READ, serve, .admits_devices = true },
    { "*", "/dav/{path...}", PERMISSION_READ, serve, .body_limit = CONTACT_SIZE_LIMIT,
      .admits_devices = true },
};

const struct http_routes dav_routes = { rows, COUNT_OF(rows), dav_report_error };
