/* What a handler sees of HTTP. Each connection has its own thread, so a handler may wait. By the time that it
 * runs, the route's permission has been checked and the whole body has arrived. */
#pragma once

#include "base/buffer.h"
#include "base/list.h"
#include "sync/account/principal.h"
#include "sync/book/conditions.h"

struct http_field {
    const char *name, *value;
};

struct http_fields LIST_OF(struct http_field);

struct http_request;

/* Appends the next piece of a streamed body to `out`, and may wait for it. It sets *is_done after the last.
 * A failure cuts the connection, so that the client cannot take a part for the whole. */
typedef bool http_producer(struct http_request *request, void *state, struct buffer *out, bool *is_done,
                           struct error *err);

struct http_response {
    unsigned status;
    const char *content_type;
    struct http_fields headers;
    struct buffer body; /* on the heap; append to it */
    http_producer *produce;
    void *producer_state;
};

struct http_request {
    struct arena *mem; /* lasts until the response has been sent */
    struct db *db;
    struct principal who; /* zeroed on a route that needs no permission */
    const struct http_route *route;

    const char *method;
    const char *target;       /* path and query, as sent */
    const char *path;         /* as sent, without prefix and query */
    struct strings segments;  /* of the path, decoded; empty ones are left out */
    struct http_fields query; /* decoded; like the segments, valid UTF-8 without NUL */
    struct http_fields headers;
    struct bytes body; /* followed by a NUL; wiped afterwards if it is small enough to be a credential */

    const char *client; /* its address, looking through trusted proxies */
    bool is_secure;     /* the client used TLS */
    const char *origin; /* as the client sees it, such as "https://example.org:8443" */
    const char *prefix; /* goes before every path that we hand out: "", or such as "/simbook" */

    const struct http_site *site;
    struct http_response response;
};

/* Fills in the response, or fails and leaves the answer to the table's report_error. */
typedef bool http_handler(struct http_request *request, struct error *err);

enum {
    HTTP_DEFAULT_BODY_LIMIT = 1024 * 1024
};

struct http_route {
    const char *method; /* GET also serves HEAD; "*" is any */
    const char *path;   /* "/api/v1/cards/{iccid}"; a last "{name...}" takes any further segments, or none */
    enum permission needs;
    http_handler *handle;
    size_t body_limit;   /* 0: HTTP_DEFAULT_BODY_LIMIT */
    bool admits_devices; /* a device password is good enough */
    bool needs_reader;   /* served by the node in whose reader the card {iccid} is */
};

/* A file server/.../NAME_routes.c defines `const struct http_routes NAME_routes`, and the build finds it. */
struct http_routes {
    const struct http_route *rows;
    size_t count;
    /* Answers for a failure of one of these routes. NULL gives a problem document (RFC 9457). */
    void (*report_error)(struct http_request *request, const struct error *err);
};

/* Every table, ending in NULL. Where several rows match, a literal segment beats a parameter. */
extern const struct http_routes *const http_route_tables[];

/* Each gives NULL if there is none. Header names match in any case. */
const char *http_field_value(const struct http_fields *headers, const char *name);
const char *http_header(const struct http_request *request, const char *name);
const char *http_query(const struct http_request *request, const char *name);
const char *http_cookie(const struct http_request *request, const char *name);

/* The segment that matched "{name}" in the route's path. */
const char *http_parameter(const struct http_request *request, const char *name);

/* Its If-Match and If-None-Match. */
struct conditions http_conditions(const struct http_request *request);

/* Whether Content-Type names this media type, whatever its parameters. */
bool http_has_type(const struct http_request *request, const char *media_type);

/* The server is shutting down. Whoever waits on a db_watch is woken, and should then finish. */
bool http_is_stopping(const struct http_request *request);

/* Each sets the status and gives true, so that it can end a handler. The first and the last keep what has
 * been appended to the response's body; `content_type` may be NULL without one. Large text is compressed on
 * the way. */
bool http_respond(struct http_request *request, unsigned status, const char *content_type);
bool http_respond_with(struct http_request *request, unsigned status, const char *content_type,
                       struct bytes body);
bool http_respond_stream(struct http_request *request, unsigned status, const char *content_type,
                         http_producer *produce, void *state);

/* Headers stay when the handler fails. Control characters in the value are dropped. */
void http_add_header(struct http_request *request, const char *name, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* The usual status for an error. WWW-Authenticate and Retry-After are added where a status calls for them. */
unsigned http_status_of(const struct error *err);
const char *http_reason(unsigned status);
