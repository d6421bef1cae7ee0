/* The HTTP server: libmicrohttpd, with a thread for each connection. */
#pragma once

#include "server/http/site.h"

struct http_options {
    int socket;      /* listening; it stays the caller's to close */
    bool has_tls;    /* with what tls_load has read */
    int64_t timeout; /* for a silent or a slow client */
};

struct http_server;

bool http_server_start(struct http_site *site, const struct http_options *options,
                       struct http_server **server, struct error *err);

/* Cuts off clients that are too slow. Call it every few seconds. */
void http_server_tend(struct http_server *server);

/* Stops accepting, gives the requests under way a few seconds, and closes. NULL is allowed. */
void http_server_stop(struct http_server *server);
