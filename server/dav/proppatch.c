/* Setting properties, all or none: PROPPATCH (RFC 4918 9.2), and MKCOL with them (RFC 5689). */
#include "server/dav/methods.h"
#include "sync/book/properties.h"

struct update {
    const struct xml *property;
    bool is_removal;
    unsigned refusal; /* a status, or 0 */
    const char *condition, *reason;
};

struct patch {
    struct http_request *request;
    struct resource *target;
    struct updates LIST_OF(struct update) updates;
    bool is_creation, is_refused;
};

static bool read_updates(struct patch *patch, const char *root_name, struct error *err)
{
    const struct xml *root;
    if (!dav_read_body(patch->request, root_name, &root, err))
        return false;
    for (const struct xml *step = root ? root->first : NULL; step; step = step->next) {
        bool is_removal = xml_is(step, SPACE_DAV, "remove");
        const struct xml *prop = xml_child(step, SPACE_DAV, "prop");
        if (!prop || !(is_removal || xml_is(step, SPACE_DAV, "set")))
            continue;
        for (const struct xml *property = prop->first; property; property = property->next)
            *LIST_PUSH(patch->request->mem, &patch->updates) = (struct update){ property, is_removal };
    }
    if (patch->updates.count > SELECTION_MAX_PROPERTIES)
        return error_set(err, ERROR_TOO_LARGE, "more than %d properties are set", SELECTION_MAX_PROPERTIES);
    return true;
}

static bool set_dead(struct patch *patch, const struct update *update, struct error *err)
{
    struct http_request *request = patch->request;
    const struct resource *target = patch->target;
    if (!(target->kind & (RESOURCE_HOME | RESOURCE_BOOK)))
        return error_set(err, ERROR_UNSUPPORTED, "only address books and their home keep properties");
    struct buffer element = { .mem = request->mem };
    xml_write(&element, update->property, "");
    struct dead_property property = { update->property->space, update->property->name,
                                      update->is_removal ? NULL : buffer_text(&element) };
    return properties_set(request->db, &request->who, target->kind == RESOURCE_BOOK ? &target->book : NULL,
                          &property, err);
}

static bool apply_update(struct patch *patch, struct update *update, struct error *err)
{
    struct http_request *request = patch->request;
    const struct xml *property = update->property;
    if (!live_property_named(property->space, property->name))
        return set_dead(patch, update, err);
    if (patch->is_creation && xml_is(property, SPACE_DAV, "resourcetype")) {
        update->condition = "<d:valid-resourcetype/>";
        return xml_child(property, SPACE_CARDDAV, "addressbook") ||
               error_set(err, ERROR_UNSUPPORTED, "only address books can be made");
    }
    struct book *book = &patch->target->book;
    const char *text = update->is_removal ? "" : xml_text(request->mem, property);
    struct book_change change = { 0 };
    if (xml_is(property, SPACE_DAV, "displayname"))
        change.name = *text ? text : book->segment;
    if (xml_is(property, SPACE_CARDDAV, "addressbook-description"))
        change.description = text;
    if (patch->target->kind == RESOURCE_BOOK && (change.name || change.description))
        return books_change(request->mem, request->db, &request->who, book, &change, err);
    update->condition = "<d:cannot-modify-protected-property/>";
    return error_set(err, ERROR_UNSUPPORTED, "the property cannot be changed");
}

/* The status for a failure that is one property's alone, or else 0. */
static unsigned refusal_for(const struct error *err)
{
    if (err->kind == ERROR_UNSUPPORTED || err->kind == ERROR_FORBIDDEN)
        return 403;
    if (err->kind == ERROR_MALFORMED)
        return 409;
    return err->kind == ERROR_TOO_LARGE ? 507 : 0;
}

/* Fails with `is_refused` set if some property was refused and nothing else went wrong. */
static bool apply_updates(struct patch *patch, struct error *err)
{
    bool is_refused = false;
    LIST_FOR_EACH (struct update, update, &patch->updates) {
        if (apply_update(patch, update, err))
            continue;
        update->refusal = refusal_for(err);
        if (!update->refusal)
            return false;
        update->reason = arena_strdup(patch->request->mem, err->text);
        is_refused = true;
    }
    patch->is_refused = is_refused;
    return !is_refused;
}

static void write_refusal(struct buffer *out, const struct update *update)
{
    dav_write_status(out, update->refusal);
    if (update->condition)
        buffer_printf(out, "<d:error>%s</d:error>", update->condition);
    buffer_add_text(out, "<d:responsedescription>");
    xml_write_text(out, bytes_of(update->reason));
    buffer_add_text(out, "</d:responsedescription>");
}

static void write_propstats(struct buffer *out, const struct patch *patch)
{
    LIST_FOR_EACH (const struct update, update, &patch->updates) {
        buffer_add_text(out, "<d:propstat><d:prop>");
        dav_write_name(out, update->property->space, update->property->name);
        buffer_add_text(out, "</d:prop>");
        if (update->refusal)
            write_refusal(out, update);
        else
            dav_write_status(out, patch->is_refused ? 424 : 200);
        buffer_add_text(out, "</d:propstat>");
    }
}

bool dav_proppatch(struct http_request *request, struct resource *target, struct error *err)
{
    struct patch patch = { request, target };
    if (!principal_require(&request->who, PERMISSION_WRITE, err) ||
        !resource_load(request->mem, request->db, target, err) ||
        !read_updates(&patch, "propertyupdate", err))
        return false;
    if (patch.updates.count == 0)
        return error_set(err, ERROR_MALFORMED, "PROPPATCH names no property");
    bool ok = db_begin(request->db, err) && db_end(request->db, apply_updates(&patch, err), err);
    if (!ok && !patch.is_refused)
        return false;
    struct buffer *out = &request->response.body;
    buffer_add_text(out, MULTISTATUS_START "<d:response>");
    resource_write_href(out, target);
    write_propstats(out, &patch);
    buffer_add_text(out, "</d:response>" MULTISTATUS_END);
    return http_respond(request, 207, DAV_XML_TYPE);
}

static bool make_book(struct patch *patch, struct error *err)
{
    struct http_request *request = patch->request;
    struct resource *target = patch->target;
    const char *segment = target->book.segment;
    target->kind = RESOURCE_BOOK;
    return books_add(request->mem, request->db, &request->who, segment,
                     &(struct book_change){ .name = segment }, &target->book, err) &&
           apply_updates(patch, err);
}

/* A MKCOL that names no resourcetype makes an address book too, since nothing else can be there. */
bool dav_mkcol(struct http_request *request, struct resource *target, struct error *err)
{
    if (target->kind != RESOURCE_NO_BOOK)
        return dav_refuse(request, target->kind == RESOURCE_IN_NO_BOOK ? 409 : 403,
                          "<c:addressbook-collection-location-ok/>",
                          "address books lie directly in the home");
    struct patch patch = { request, target, .is_creation = true };
    if (!read_updates(&patch, "mkcol", err))
        return err->kind == ERROR_MALFORMED && dav_refuse(request, 415, "", err->text);
    if (db_begin(request->db, err) && db_end(request->db, make_book(&patch, err), err))
        return http_respond(request, 201, NULL);
    if (!patch.is_refused)
        return false;
    struct buffer *out = &request->response.body;
    buffer_add_text(out, XML_DECLARATION "<d:mkcol-response" DAV_PREFIXES ">");
    write_propstats(out, &patch);
    buffer_add_text(out, "</d:mkcol-response>");
    return http_respond(request, 403, DAV_XML_TYPE);
}
