#include "server/http/send.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"
#include "server/http/gzip.h"

enum {
    STREAM_BLOCK_SIZE = 64 * 1024
};

/* A streamed body. What is ready to go lies in the response's buffer. */
struct stream {
    struct http_request *request;
    struct gzip *gzip;
    size_t sent;
    bool is_done;
};

static void compress(struct gzip *gzip, struct buffer *body, bool is_last)
{
    struct buffer coded = { 0 };
    gzip_add(gzip, buffer_bytes(body), is_last, &coded);
    buffer_release(body);
    *body = coded;
}

static bool produce_more(struct stream *stream)
{
    struct http_response *response = &stream->request->response;
    struct error err = { 0 };
    response->body.len = stream->sent = 0;
    if (!response->produce(stream->request, response->producer_state, &response->body, &stream->is_done,
                           &err)) {
        log_warning("%s %s was cut off: %s", stream->request->route->method, stream->request->route->path,
                    err.text);
        return false;
    }
    if (stream->gzip)
        compress(stream->gzip, &response->body, stream->is_done);
    return true;
}

static ssize_t read_stream(void *self, uint64_t position, char *out, size_t room)
{
    (void)position;
    struct stream *stream = self;
    const struct buffer *ready = &stream->request->response.body;
    while (stream->sent == ready->len) {
        if (stream->is_done)
            return MHD_CONTENT_READER_END_OF_STREAM;
        if (!produce_more(stream))
            return MHD_CONTENT_READER_END_WITH_ERROR;
    }
    size_t len = size_min(room, ready->len - stream->sent);
    memcpy(out, ready->data + stream->sent, len);
    stream->sent += len;
    return (ssize_t)len;
}

static void close_stream(void *self)
{
    struct stream *stream = self;
    gzip_close(stream->gzip);
    free(stream);
}

static struct MHD_Response *make_body(struct http_request *request)
{
    struct http_response *response = &request->response;
    struct gzip *gzip = gzip_suits(request) ? gzip_open() : NULL;
    if (gzip) {
        http_add_header(request, "Content-Encoding", "gzip");
        http_add_header(request, "Vary", "Accept-Encoding");
        compress(gzip, &response->body, !response->produce);
    }
    if (!response->produce) {
        gzip_close(gzip);
        return MHD_create_response_from_buffer(response->body.len, response->body.data,
                                               MHD_RESPMEM_PERSISTENT);
    }
    struct stream *stream = memory_or_abort(malloc(sizeof *stream));
    *stream = (struct stream){ .request = request, .gzip = gzip };
    return MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK_SIZE, read_stream, stream,
                                             close_stream);
}

static void add_unless_set(struct MHD_Response *answer, const char *name, const char *value)
{
    if (!MHD_get_response_header(answer, name))
        MHD_add_response_header(answer, name, value);
}

static void add_headers(struct MHD_Response *answer, const struct http_response *response)
{
    LIST_FOR_EACH (const struct http_field, header, &response->headers)
        MHD_add_response_header(answer, header->name, header->value);
    if (response->content_type) {
        add_unless_set(answer, "Content-Type", response->content_type);
        add_unless_set(answer, "X-Content-Type-Options", "nosniff");
        add_unless_set(answer, "Cache-Control", "no-store");
    }
    if (response->status == MHD_HTTP_UNAUTHORIZED)
        add_unless_set(answer, "WWW-Authenticate", "Basic realm=\"simbook\", charset=\"UTF-8\"");
    if (response->status == MHD_HTTP_TOO_MANY_REQUESTS || response->status == MHD_HTTP_SERVICE_UNAVAILABLE)
        add_unless_set(answer, "Retry-After", "10");
}

enum MHD_Result send_response(struct MHD_Connection *connection, struct http_request *request)
{
    struct MHD_Response *answer = memory_or_abort(make_body(request));
    add_headers(answer, &request->response);
    enum MHD_Result result = MHD_queue_response(connection, request->response.status, answer);
    MHD_destroy_response(answer);
    return result;
}
