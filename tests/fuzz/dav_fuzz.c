/* WebDAV requests, each written "METHOD path", header lines, an empty line and the body, with the path taken
 * from /dav/. None may be answered with 500, and XML in an answer must be well-formed. */
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/xml/xml.h"
#include "server/http/origin.h"
#include "server/http/router.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/store.h"

static void read_request(struct http_request *request, struct bytes text)
{
    struct bytes line = ascii_take_line(&text);
    request->method = arena_text(request->mem, ascii_take_until(&line, ' '));
    request->target = arena_printf(request->mem, "/dav/%s", arena_text(request->mem, line));
    while ((line = ascii_take_line(&text)).len > 0) {
        struct http_field *header = LIST_PUSH(request->mem, &request->headers);
        header->name = arena_text(request->mem, ascii_take_until(&line, ':'));
        header->value = arena_text(request->mem, ascii_trim(line));
    }
    request->body = arena_copy(request->mem, text);
}

static void produce_the_rest(struct http_request *request)
{
    struct http_response *response = &request->response;
    struct error err = { 0 };
    for (bool is_done = !response->produce; !is_done;) {
        struct buffer piece = { .mem = request->mem };
        must_succeed(response->produce(request, response->producer_state, &piece, &is_done, &err), &err);
        buffer_add(&response->body, buffer_bytes(&piece));
    }
}

static void must_be_sound(const struct http_request *request)
{
    const struct http_response *response = &request->response;
    const struct xml *root;
    struct error err = { 0 };
    assert(response->status >= 200 && response->status != 500);
    if (response->content_type && strstr(response->content_type, "xml"))
        must_succeed(xml_read(request->mem, buffer_bytes(&response->body), &root, &err) ||
                         err.kind == ERROR_TOO_LARGE,
                     &err);
}

static void serve(struct http_request *request)
{
    struct error err = { 0 };
    if (!may_fail(origin_read_target(request, &err), &err))
        return;
    struct route_match match = router_find(request->method, &request->segments);
    if (!match.row || !match.row->admits_devices) /* the path has led out of /dav/ */
        return;
    request->route = match.row;
    if (may_fail(match.row->handle(request, &err), &err)) {
        produce_the_rest(request);
    } else {
        request->response.body.len = 0;
        match.table->report_error(request, &err);
    }
    must_be_sound(request);
}

void fuzz(struct arena *mem, struct bytes input)
{
    const struct fuzz_store *store = store_begin();
    const struct http_site site = { .db = store->db, .prefix = "" };
    while (input.len > 0) {
        struct http_request request = {
            mem, store->db, store->ada, .client = "::1", .origin = "http://host", .prefix = "", .site = &site
        };
        read_request(&request, draw_part(&input));
        serve(&request);
        buffer_release(&request.response.body);
    }
    must_hold_valid_vcards(mem, store->db, &store->friends);
    store_undo(store);
}
