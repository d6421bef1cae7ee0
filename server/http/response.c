/* Filling in a response. */
#include <microhttpd.h>

#include "server/http/http.h"

bool http_respond(struct http_request *request, unsigned status, const char *content_type)
{
    request->response.status = status;
    request->response.content_type = content_type;
    request->response.produce = NULL;
    return true;
}

bool http_respond_with(struct http_request *request, unsigned status, const char *content_type,
                       struct bytes body)
{
    request->response.body.len = 0;
    buffer_add(&request->response.body, body);
    return http_respond(request, status, content_type);
}

bool http_respond_stream(struct http_request *request, unsigned status, const char *content_type,
                         http_producer *produce, void *state)
{
    http_respond(request, status, content_type);
    request->response.produce = produce;
    request->response.producer_state = state;
    return true;
}

void http_add_header(struct http_request *request, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *value = arena_vprintf(request->mem, format, arguments);
    va_end(arguments);
    char *end = value;
    for (const char *next = value; *next; next++) {
        if ((uint8_t)*next >= ' ' && *next != '\x7f')
            *end++ = *next;
    }
    *end = '\0';
    *LIST_PUSH(request->mem, &request->response.headers) = (struct http_field){ name, value };
}

unsigned http_status_of(const struct error *err)
{
    switch (err->kind) {
    case ERROR_MALFORMED:
        return MHD_HTTP_BAD_REQUEST;
    case ERROR_UNSUPPORTED:
        return MHD_HTTP_UNSUPPORTED_MEDIA_TYPE;
    case ERROR_TOO_LARGE:
        return MHD_HTTP_CONTENT_TOO_LARGE;
    case ERROR_NOT_FOUND:
        return MHD_HTTP_NOT_FOUND;
    case ERROR_PRECONDITION:
        return MHD_HTTP_PRECONDITION_FAILED;
    case ERROR_UNAUTHENTICATED:
        return MHD_HTTP_UNAUTHORIZED;
    case ERROR_FORBIDDEN:
        return MHD_HTTP_FORBIDDEN;
    case ERROR_THROTTLED:
        return MHD_HTTP_TOO_MANY_REQUESTS;
    case ERROR_BUSY:
        return MHD_HTTP_SERVICE_UNAVAILABLE;
    case ERROR_FULL:
        return MHD_HTTP_INSUFFICIENT_STORAGE;
    case ERROR_CONFLICT:
    case ERROR_CARD_GONE:
    case ERROR_CARD_CHANGED:
    case ERROR_CARD_LOCKED:
    case ERROR_CARD_REFUSED:
        return MHD_HTTP_CONFLICT;
    case ERROR_NONE:
    case ERROR_IO:
        break;
    }
    return MHD_HTTP_INTERNAL_SERVER_ERROR;
}

const char *http_reason(unsigned status)
{
    return MHD_get_reason_phrase_for(status);
}
