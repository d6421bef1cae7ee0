#include "server/http/gzip.h"

#define ZLIB_CONST
#include <stdlib.h>
#include <zlib.h>

#include "codec/text/ascii.h"

enum {
    LEAST_WORTH_IT = 1024,
    GZIP_WINDOW_BITS = MAX_WBITS + 16, /* the 16 asks zlib for a gzip header */
    MEMORY_LEVEL = 8,
    PIECE_SIZE = 16 * 1024,
};

struct gzip {
    z_stream stream;
};

static bool is_weight_zero(struct bytes parameter)
{
    struct bytes weight = bytes_slice(parameter, 2, parameter.len);
    return ascii_starts_with(parameter, "q=") && bytes_all(ascii_take_until(&weight, '.'), '0') &&
           bytes_all(weight, '0');
}

static bool is_accepted(const struct http_request *request)
{
    for (struct bytes rest = bytes_of(http_header(request, "Accept-Encoding")); rest.len > 0;) {
        struct bytes item = ascii_take_until(&rest, ',');
        if (ascii_is(ascii_trim(ascii_take_until(&item, ';')), "gzip"))
            return !is_weight_zero(ascii_trim(item));
    }
    return false;
}

static bool is_text(struct bytes type)
{
    if (ascii_starts_with(type, "text/"))
        return !ascii_starts_with(type, "text/event-stream");
    return ascii_contains(type, "json") || (ascii_contains(type, "xml") && !ascii_contains(type, "wbxml"));
}

bool gzip_suits(const struct http_request *request)
{
    const struct http_response *response = &request->response;
    /* A strong ETag stands for exactly these bytes, and clients send it back in If-Match. */
    const char *etag = http_field_value(&response->headers, "ETag");
    return (response->produce || response->body.len >= LEAST_WORTH_IT) && (!etag || etag[0] == 'W') &&
           is_text(bytes_of(response->content_type)) && is_accepted(request);
}

struct gzip *gzip_open(void)
{
    struct gzip *gzip = memory_or_abort(calloc(1, sizeof *gzip));
    if (deflateInit2(&gzip->stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW_BITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        memory_or_abort(NULL);
    return gzip;
}

void gzip_add(struct gzip *gzip, struct bytes input, bool is_last, struct buffer *out)
{
    uint8_t piece[PIECE_SIZE];
    int result = Z_OK;
    z_stream *stream = &gzip->stream;
    do {
        struct bytes part = bytes_slice(input, 0, UINT_MAX);
        stream->next_in = part.data;
        stream->avail_in = (uInt)part.len;
        stream->next_out = piece;
        stream->avail_out = sizeof piece;
        result = deflate(stream, is_last && part.len == input.len ? Z_FINISH : Z_NO_FLUSH);
        input = bytes_slice(input, part.len - stream->avail_in, input.len);
        buffer_add(out, (struct bytes){ piece, sizeof piece - stream->avail_out });
    } while (result != Z_STREAM_END && (input.len > 0 || stream->avail_out == 0));
}

void gzip_close(struct gzip *gzip)
{
    if (gzip)
        deflateEnd(&gzip->stream);
    free(gzip);
}
