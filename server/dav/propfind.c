/* PROPFIND (RFC 4918 9.1). */
#include "codec/text/ascii.h"
#include "server/dav/listing.h"
#include "server/dav/methods.h"

struct propfind {
    struct resources resources; /* the target, and the collections in it */
    size_t done;
    struct listing *contacts; /* or NULL */
};

static bool add_piece(struct multistatus *answer, bool *is_done, struct error *err)
{
    struct propfind *propfind = answer->state;
    while (propfind->done < propfind->resources.count) {
        if (multistatus_is_full(answer))
            return true;
        if (!multistatus_add(answer, &propfind->resources.items[propfind->done++], err))
            return false;
    }
    *is_done = true;
    return !propfind->contacts || listing_add_piece(answer, propfind->contacts, is_done, err);
}

bool propfind_respond(struct multistatus *answer, const struct resource *target, bool is_shallow,
                      struct error *err)
{
    struct http_request *request = answer->request;
    struct propfind *propfind = ARENA_NEW(request->mem, struct propfind, 1);
    *LIST_PUSH(request->mem, &propfind->resources) = *target;
    if (!is_shallow && !resource_children(request, target, &propfind->resources, err))
        return false;
    if (!is_shallow && target->kind == RESOURCE_BOOK) {
        propfind->contacts = ARENA_NEW(request->mem, struct listing, 1);
        propfind->contacts->book = *target;
    }
    answer->add_piece = add_piece;
    answer->state = propfind;
    return multistatus_respond(answer, err);
}

/* Without a Depth the RFC means infinity, which may be refused. Those who leave it out expect 1. */
bool dav_propfind(struct http_request *request, struct resource *target, struct error *err)
{
    struct bytes depth = bytes_of(http_header(request, "Depth"));
    bool is_infinite = ascii_is(depth, "infinity");
    if (depth.len > 0 && !is_infinite && !ascii_is(depth, "0") && !ascii_is(depth, "1"))
        return error_set(err, ERROR_MALFORMED, "Depth must be 0, 1 or infinity");
    if (is_infinite && (target->kind & (RESOURCE_ROOT | RESOURCE_HOMES | RESOURCE_HOME)))
        return dav_refuse(request, 403, "<d:propfind-finite-depth/>", "ask for one level at a time");
    const struct xml *body;
    struct multistatus *answer = multistatus_new(request);
    return dav_read_body(request, "propfind", &body, err) &&
           selection_read(request->mem, body, &answer->selection, err) &&
           resource_load(request->mem, request->db, target, err) &&
           propfind_respond(answer, target, ascii_is(depth, "0"), err);
}
