#include "server/dav/multistatus.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "sync/book/changes.h"
#include "sync/book/properties.h"

enum {
    PIECE_SIZE = 2 * 1024 * 1024
};

/* Thunderbird compares this status as a string, and reads no propstat but the first. */
#define PROPSTAT_START "<d:propstat><d:prop>"
#define PROPSTAT_END_FOUND "</d:prop><d:status>HTTP/1.1 200 OK</d:status></d:propstat>"
#define PROPSTAT_END_MISSING "</d:prop><d:status>HTTP/1.1 404 Not Found</d:status></d:propstat>"

/* One response while it is written. */
struct response {
    struct multistatus *answer;
    const struct selection *selection;
    struct subject subject;
    struct dead_properties dead;
};

static bool write_response(struct multistatus *answer, const struct selection *selection,
                           const struct resource *resource, struct error *err);

static bool look_up(struct response *response, struct error *err)
{
    struct subject *subject = &response->subject;
    struct http_request *request = subject->request;
    enum resource_kind kind = subject->resource->kind;
    const struct book *book = kind == RESOURCE_BOOK ? &subject->resource->book : NULL;
    if (book && response->selection->needs_token &&
        !changes_token(subject->mem, request->db, book, &subject->token, err))
        return false;
    if ((book || kind == RESOURCE_HOME) && response->selection->needs_dead)
        return properties_list(subject->mem, request->db, &request->who, book, &response->dead, err);
    return true;
}

static bool is_present(const struct response *response, const struct selected *selected)
{
    if (selected->live)
        return selected->live->kinds & response->subject.resource->kind;
    LIST_FOR_EACH (const struct dead_property, dead, &response->dead)
        if (strcmp(dead->name, selected->name) == 0 && strcmp(dead->namespace, selected->space) == 0)
            return true;
    return false;
}

static bool write_value(struct response *response, const struct selected *selected, struct error *err)
{
    const struct live_property *live = selected->live;
    struct buffer *out = response->answer->out;
    if (live->link) {
        struct resource linked = resource_fixed(response->subject.mem, response->subject.request, live->link);
        if (selected->expansion)
            return write_response(response->answer, selected->expansion, &linked, err);
        dav_write_href(out, linked.href);
    } else if (live->write) {
        live->write(out, &response->subject);
    } else {
        buffer_add_text(out, live->markup);
    }
    return true;
}

static bool write_live(struct response *response, struct error *err)
{
    struct buffer *out = response->answer->out;
    LIST_FOR_EACH (const struct selected, selected, &response->selection->properties) {
        if (!selected->live || !is_present(response, selected))
            continue;
        buffer_add(out, selected->start_tag);
        if (!response->selection->has_names_only && !write_value(response, selected, err))
            return false;
        buffer_add(out, selected->end_tag);
    }
    return true;
}

/* A dead property is stored as its whole element. */
static void write_dead(struct response *response)
{
    const struct selection *selection = response->selection;
    LIST_FOR_EACH (const struct dead_property, dead, &response->dead) {
        if (selection->has_names_only)
            dav_write_name(response->answer->out, dead->namespace, dead->name);
        else if (selection->has_all_dead || selection_find(selection, dead->namespace, dead->name))
            buffer_add_text(response->answer->out, dead->value);
    }
}

static void write_missing(struct response *response)
{
    LIST_FOR_EACH (const struct selected, selected, &response->selection->properties)
        if (!selected->is_implied && !is_present(response, selected))
            dav_write_name(response->answer->out, selected->space, selected->name);
}

/* Ends the propstat that was begun at `start`, or takes it back if it is empty. */
static void end_propstat(struct buffer *out, size_t start, const char *end)
{
    if (out->len == start + strlen(PROPSTAT_START))
        out->len = start;
    else
        buffer_add_text(out, end);
}

static bool write_propstats(struct response *response, struct error *err)
{
    struct buffer *out = response->answer->out;
    size_t start = out->len;
    buffer_add_text(out, PROPSTAT_START);
    if (!write_live(response, err))
        return false;
    write_dead(response);
    end_propstat(out, start, PROPSTAT_END_FOUND);
    if (!response->answer->is_minimal) {
        size_t second = out->len;
        buffer_add_text(out, PROPSTAT_START);
        write_missing(response);
        end_propstat(out, second, PROPSTAT_END_MISSING);
    }
    if (out->len == start) /* a response needs at least one */
        buffer_add_text(out, PROPSTAT_START PROPSTAT_END_FOUND);
    return true;
}

static bool write_response(struct multistatus *answer, const struct selection *selection,
                           const struct resource *resource, struct error *err)
{
    struct response response = { answer,
                                 selection,
                                 { &answer->scratch, answer->request, resource, &selection->address_data } };
    buffer_add_text(answer->out, "<d:response>");
    resource_write_href(answer->out, resource);
    if (!look_up(&response, err) || !write_propstats(&response, err))
        return false;
    buffer_add_text(answer->out, "</d:response>");
    return true;
}

bool multistatus_add(struct multistatus *answer, const struct resource *resource, struct error *err)
{
    bool ok = write_response(answer, &answer->selection, resource, err);
    arena_release(&answer->scratch);
    return ok;
}

static void add_status(struct multistatus *answer, const struct resource *resource, unsigned status,
                       const char *error)
{
    buffer_add_text(answer->out, "<d:response>");
    resource_write_href(answer->out, resource);
    dav_write_status(answer->out, status);
    buffer_add_text(answer->out, error);
    buffer_add_text(answer->out, "</d:response>");
    arena_release(&answer->scratch);
}

void multistatus_add_missing(struct multistatus *answer, const struct resource *resource)
{
    add_status(answer, resource, 404, "");
}

void multistatus_add_truncated(struct multistatus *answer, const struct resource *resource)
{
    add_status(answer, resource, 507, "<d:error><d:number-of-matches-within-limits/></d:error>");
}

struct multistatus *multistatus_new(struct http_request *request)
{
    struct multistatus *answer = ARENA_NEW(request->mem, struct multistatus, 1);
    answer->request = request;
    /* RFC 8144 2.1, and the header that came before it. */
    answer->is_minimal = ascii_contains(bytes_of(http_header(request, "Prefer")), "return=minimal") ||
                         ascii_is(bytes_of(http_header(request, "Brief")), "t");
    return answer;
}

bool multistatus_is_full(const struct multistatus *answer)
{
    return answer->out->len >= PIECE_SIZE;
}

static bool produce(struct http_request *request, void *state, struct buffer *out, bool *is_done,
                    struct error *err)
{
    struct multistatus *answer = state;
    answer->out = out;
    (void)request;
    bool ok = answer->add_piece(answer, is_done, err);
    arena_release(&answer->scratch);
    if (ok && *is_done)
        buffer_add_text(out, MULTISTATUS_END);
    return ok;
}

bool multistatus_respond(struct multistatus *answer, struct error *err)
{
    struct http_request *request = answer->request;
    bool is_done = false;
    buffer_add_text(&request->response.body, MULTISTATUS_START);
    if (!produce(request, answer, &request->response.body, &is_done, err))
        return false;
    if (answer->is_minimal)
        http_add_header(request, "Preference-Applied", "return=minimal");
    return is_done ? http_respond(request, 207, DAV_XML_TYPE)
                   : http_respond_stream(request, 207, DAV_XML_TYPE, produce, answer);
}
