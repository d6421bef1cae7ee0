/* REPORT. The three that are about contacts ignore Depth, because clients send 0 and 1 alike for them. */
#include <string.h>

#include "codec/text/ascii.h"
#include "server/dav/listing.h"
#include "server/dav/methods.h"

/* A DAV:limit or a CARDDAV:limit; 0 without one. */
static bool read_limit(const struct xml *report, size_t *limit, struct error *err)
{
    const struct xml *element = xml_child(report, NULL, "limit");
    if (element && (!xml_number(xml_find(element, "nresults"), limit) || *limit == 0))
        return error_set(err, ERROR_MALFORMED, "nresults must be a positive number");
    return true;
}

/* addressbook-query (RFC 6352 8.6) */

static bool add_query_piece(struct multistatus *answer, bool *is_done, struct error *err)
{
    struct listing *listing = answer->state;
    const struct resource *target = &listing->book;
    if (target->kind == RESOURCE_BOOK)
        return listing_add_piece(answer, listing, is_done, err);
    *is_done = true;
    return !filter_matches(&answer->scratch, listing->filter, target->contact.vcard) ||
           multistatus_add(answer, target, err);
}

static bool run_query(struct multistatus *answer, const struct resource *target, const struct xml *report,
                      struct error *err)
{
    struct http_request *request = answer->request;
    struct listing *listing = ARENA_NEW(request->mem, struct listing, 1);
    listing->book = *target;
    const char *condition;
    if (!filter_read(request->mem, xml_child(report, SPACE_CARDDAV, "filter"), &listing->filter, &condition,
                     err))
        return dav_refuse(request, 403, condition, err->text);
    answer->add_piece = add_query_piece;
    answer->state = listing;
    return read_limit(report, &listing->limit, err) && multistatus_respond(answer, err);
}

/* sync-collection (RFC 6578 3). A book holds no collection, so both sync-levels mean the same. */

static bool add_sync_piece(struct multistatus *answer, bool *is_done, struct error *err)
{
    struct listing *listing = answer->state;
    if (!listing_add_piece(answer, listing, is_done, err))
        return false;
    if (*is_done)
        buffer_printf(answer->out, "<d:sync-token>" SYNC_TOKEN_PREFIX "%s</d:sync-token>", listing->token);
    return true;
}

static bool read_token(struct arena *mem, const struct xml *report, const char **token, struct error *err)
{
    const char *uri = xml_text(mem, xml_child(report, SPACE_DAV, "sync-token"));
    size_t prefix_len = strlen(SYNC_TOKEN_PREFIX);
    if (*uri && (strncmp(uri, SYNC_TOKEN_PREFIX, prefix_len) != 0 || !uri[prefix_len]))
        return error_set(err, ERROR_PRECONDITION, "the sync token is not one of this server's");
    *token = *uri ? uri + prefix_len : NULL;
    return true;
}

static bool run_sync(struct multistatus *answer, const struct resource *target, const struct xml *report,
                     struct error *err)
{
    struct http_request *request = answer->request;
    struct listing *listing = ARENA_NEW(request->mem, struct listing, 1);
    *listing = (struct listing){ .book = *target, .shows_deleted = true };
    answer->add_piece = add_sync_piece;
    answer->state = listing;
    if (read_limit(report, &listing->limit, err) && read_token(request->mem, report, &listing->token, err) &&
        multistatus_respond(answer, err))
        return true;
    return err->kind == ERROR_PRECONDITION && dav_refuse(request, 403, "<d:valid-sync-token/>", err->text);
}

/* expand-property (RFC 3253 3.8) */

static bool run_expand(struct multistatus *answer, const struct resource *target, const struct xml *report,
                       struct error *err)
{
    struct bytes depth = bytes_of(http_header(answer->request, "Depth"));
    return selection_read_expansion(answer->request->mem, report, &answer->selection, err) &&
           propfind_respond(answer, target, depth.len == 0 || ascii_is(depth, "0"), err);
}

static const struct report {
    const char *space, *name;
    unsigned kinds;
    bool (*run)(struct multistatus *answer, const struct resource *target, const struct xml *report,
                struct error *err);
} reports[] = {
    { SPACE_DAV, "sync-collection", RESOURCE_BOOK, run_sync },
    { SPACE_CARDDAV, "addressbook-multiget", RESOURCE_BOOK | RESOURCE_CONTACT, multiget_respond },
    { SPACE_CARDDAV, "addressbook-query", RESOURCE_BOOK | RESOURCE_CONTACT, run_query },
    { SPACE_DAV, "expand-property", RESOURCE_ANY, run_expand },
};

void report_write_supported(struct buffer *out, enum resource_kind kind)
{
    for (size_t i = 0; i < COUNT_OF(reports); i++) {
        if (!(reports[i].kinds & kind))
            continue;
        buffer_add_text(out, "<d:supported-report><d:report>");
        dav_write_name(out, reports[i].space, reports[i].name);
        buffer_add_text(out, "</d:report></d:supported-report>");
    }
}

static const struct report *find_report(const struct xml *body, enum resource_kind kind)
{
    for (size_t i = 0; i < COUNT_OF(reports); i++)
        if (xml_is(body, reports[i].space, reports[i].name) && (reports[i].kinds & kind))
            return &reports[i];
    return NULL;
}

bool dav_report(struct http_request *request, struct resource *target, struct error *err)
{
    const struct xml *body;
    if (!dav_read_body(request, NULL, &body, err) || !resource_load(request->mem, request->db, target, err))
        return false;
    if (!body)
        return error_set(err, ERROR_MALFORMED, "REPORT needs a body");
    const struct report *report = find_report(body, target->kind);
    if (!report)
        return dav_refuse(request, 403, "<d:supported-report/>", "this resource has no such report");
    struct multistatus *answer = multistatus_new(request);
    if (!selection_read(request->mem, body, &answer->selection, err))
        return err->kind == ERROR_UNSUPPORTED &&
               dav_refuse(request, 403, "<c:supported-address-data/>", err->text);
    return report->run(answer, target, body, err);
}
