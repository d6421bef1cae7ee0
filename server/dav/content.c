/* GET, PUT, DELETE, COPY and MOVE (RFC 6352 6.3.2, RFC 4918 9.6 to 9.9). */
#include "codec/text/ascii.h"
#include "server/dav/methods.h"

/* Every version of a vCard has the stored one's ETag, which is what clients compare with a listing. */
static bool get_contact(struct http_request *request, const struct contact *contact, struct error *err)
{
    struct conditions conditions = http_conditions(request);
    if (!conditions_check((struct conditions){ .if_match = conditions.if_match }, contact->etag, err))
        return false;
    http_add_header(request, "ETag", "\"%s\"", contact->etag);
    http_add_header(request, "Vary", "Accept");
    if (!conditions_check(conditions, contact->etag, err))
        return http_respond(request, 304, NULL);
    struct address_data wanted = address_data_accepted(request->mem, http_header(request, "Accept"));
    return http_respond_with(request, 200, DAV_VCARD_TYPE,
                             address_data_render(request->mem, &wanted, contact->vcard));
}

bool dav_get(struct http_request *request, struct resource *target, struct error *err)
{
    if (target->kind != RESOURCE_CONTACT)
        return http_respond_with(
            request, 200, "text/plain; charset=utf-8",
            bytes_of("This is a CardDAV address. Enter it in an address book program.\n"));
    return resource_load(request->mem, request->db, target, err) &&
           get_contact(request, &target->contact, err);
}

static bool refuse_uid(struct http_request *request, struct resource place, const struct contact *holder,
                       const struct error *err)
{
    place.contact = *holder;
    struct buffer condition = { .mem = request->mem };
    buffer_add_text(&condition, "<c:no-uid-conflict>");
    resource_write_href(&condition, &place);
    buffer_add_text(&condition, "</c:no-uid-conflict>");
    return dav_refuse(request, 409, buffer_text(&condition), err->text);
}

static bool require_book(const struct resource *place, struct error *err)
{
    if (place->kind == RESOURCE_IN_NO_BOOK)
        return error_set(err, ERROR_CONFLICT, "there is no such address book; make it first");
    if (place->kind != RESOURCE_CONTACT)
        return error_set(err, ERROR_FORBIDDEN, "contacts can only be kept in an address book");
    return true;
}

/* The media type matters only once the body has proved to be no vCard: one refusal can stop a client's
 * sync. */
bool dav_put(struct http_request *request, struct resource *target, struct error *err)
{
    if (!require_book(target, err))
        return false;
    struct contact_put put = { target->contact.name, request->body, http_conditions(request) };
    struct contact_outcome outcome = { 0 };
    if (contacts_put(request->mem, request->db, &request->who, &target->book, &put, &outcome, err)) {
        if (!outcome.is_repaired) /* RFC 6352 6.3.2.3 */
            http_add_header(request, "ETag", "\"%s\"", outcome.contact.etag);
        return http_respond(request, outcome.is_new ? 201 : 204, NULL);
    }
    if (err->kind == ERROR_CONFLICT && outcome.contact.name)
        return refuse_uid(request, *target, &outcome.contact, err);
    if (err->kind != ERROR_MALFORMED && err->kind != ERROR_UNSUPPORTED)
        return false;
    const char *type = http_header(request, "Content-Type");
    bool is_called_vcard = !type || ascii_contains(bytes_of(type), "vcard");
    return dav_refuse(request, 403,
                      is_called_vcard ? "<c:valid-address-data/>" : "<c:supported-address-data/>", err->text);
}

bool dav_delete(struct http_request *request, struct resource *target, struct error *err)
{
    struct conditions conditions = http_conditions(request);
    bool ok = target->kind == RESOURCE_BOOK ? conditions_check(conditions, "", err) &&
                                                  books_remove(request->db, &request->who, &target->book, err)
                                            : contacts_delete(request->db, &request->who, &target->book,
                                                              target->contact.name, conditions, err);
    return ok && http_respond(request, 204, NULL);
}

struct transfer {
    struct resource *source, destination;
    bool is_move;
    struct contact_outcome outcome;
};

static bool read_destination(struct http_request *request, struct transfer *transfer, struct error *err)
{
    const char *url = http_header(request, "Destination");
    if (!url)
        return error_set(err, ERROR_MALFORMED, "%s needs a Destination header", request->method);
    struct resource *destination = &transfer->destination;
    if (!resource_of_url(request->mem, request, url, destination, err))
        return err->kind == ERROR_NOT_FOUND &&
               error_set(err, ERROR_FORBIDDEN, "the destination is not in one of your address books");
    if (!require_book(destination, err))
        return false;
    if (destination->book.id == transfer->source->book.id &&
        bytes_equal(bytes_of(destination->contact.name), bytes_of(transfer->source->contact.name)))
        return error_set(err, ERROR_FORBIDDEN, "source and destination are the same");
    return true;
}

/* The source goes first, so that its UID is free if the contact only changes its name. */
static bool carry_over(struct http_request *request, struct transfer *transfer, struct error *err)
{
    struct resource *source = transfer->source;
    if (!resource_load(request->mem, request->db, source, err) ||
        !conditions_check(http_conditions(request), source->contact.etag, err))
        return false;
    if (transfer->is_move && !contacts_delete(request->db, &request->who, &source->book, source->contact.name,
                                              (struct conditions){ 0 }, err))
        return false;
    bool may_overwrite = !ascii_is(bytes_of(http_header(request, "Overwrite")), "F");
    struct contact_put put = { transfer->destination.contact.name, source->contact.vcard,
                               .conditions.if_none_match = may_overwrite ? NULL : "*" };
    if (contacts_put(request->mem, request->db, &request->who, &transfer->destination.book, &put,
                     &transfer->outcome, err))
        return true;
    return err->kind == ERROR_PRECONDITION &&
           error_set(err, err->kind, "the destination exists, and Overwrite is F");
}

static bool run_transfer(struct http_request *request, struct transfer *transfer, struct error *err)
{
    if (read_destination(request, transfer, err) && db_begin(request->db, err) &&
        db_end(request->db, carry_over(request, transfer, err), err))
        return http_respond(request, transfer->outcome.is_new ? 201 : 204, NULL);
    return err->kind == ERROR_CONFLICT && transfer->outcome.contact.name &&
           refuse_uid(request, transfer->destination, &transfer->outcome.contact, err);
}

bool dav_copy(struct http_request *request, struct resource *target, struct error *err)
{
    return run_transfer(request, &(struct transfer){ .source = target }, err);
}

bool dav_move(struct http_request *request, struct resource *target, struct error *err)
{
    return run_transfer(request, &(struct transfer){ .source = target, .is_move = true }, err);
}
