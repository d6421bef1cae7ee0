/* What `simbook serve` puts behind the listening socket. It is fixed before the first request. */
#pragma once

#include <stdatomic.h>

#include "server/http/address.h"
#include "server/http/http.h"

struct readers;

struct http_site {
    struct db *db;
    struct readers *readers;
    const char *node;        /* this server's URL, as other nodes reach it */
    const char *prefix;      /* "", or such as "/simbook" */
    struct networks proxies; /* whose forwarded headers are believed */

    /* Sets request->who from credentials other than Basic, or fails with ERROR_UNAUTHENTICATED. */
    http_handler *authenticate;
    /* Runs request->route->handle, with whatever must surround it. */
    http_handler *run_route;
    /* Told of each answer, with the time that it took in microseconds. request->route may be NULL. */
    void (*observe)(const struct http_request *request, int64_t duration);

    atomic_bool is_stopping;
};
