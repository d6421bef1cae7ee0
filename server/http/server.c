#include "server/http/server.h"

#include <stdlib.h>

#include "base/clock.h"
#include "db/signal.h"
#include "server/http/connections.h"
#include "server/http/exchange.h"
#include "server/http/tls.h"

enum {
    GRACE = 5 * CLOCK_SECOND,      /* for the requests under way at a stop */
    CONNECTION_MEMORY = 32 * 1024, /* which also bounds the headers */
};

struct http_server {
    struct http_site *site;
    struct MHD_Daemon *daemon;
    struct connections connections;
};

static void track_connection(void *self, struct MHD_Connection *connection, void **context,
                             enum MHD_ConnectionNotificationCode change)
{
    struct http_server *server = self;
    if (change == MHD_CONNECTION_NOTIFY_STARTED)
        *context = connections_add(
            &server->connections,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    else
        connections_remove(*context);
}

static struct MHD_Daemon *start_daemon(struct http_server *server, const struct http_options *options)
{
    unsigned flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC;
    /* The options for TLS come last, so that the list can end before them. */
    return MHD_start_daemon(
        options->has_tls ? flags | MHD_USE_TLS : flags, 0, NULL, NULL, exchange_continue, NULL,
        /* clang-format off */
                            MHD_OPTION_LISTEN_SOCKET, options->socket,
                            MHD_OPTION_URI_LOG_CALLBACK, exchange_begin, server->site,
                            MHD_OPTION_NOTIFY_COMPLETED, exchange_end, NULL,
                            MHD_OPTION_NOTIFY_CONNECTION, track_connection, server,
                            MHD_OPTION_CONNECTION_LIMIT, (unsigned)CONNECTION_LIMIT,
                            MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
                            MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)(options->timeout / CLOCK_SECOND),
                            options->has_tls ? MHD_OPTION_HTTPS_PRIORITIES : MHD_OPTION_END, TLS_PRIORITIES,
                            MHD_OPTION_HTTPS_CERT_CALLBACK2, tls_provide_certificate,
        /* clang-format on */
        MHD_OPTION_END);
}

bool http_server_start(struct http_site *site, const struct http_options *options,
                       struct http_server **server, struct error *err)
{
    struct http_server *started = memory_or_abort(malloc(sizeof *started));
    *started = (struct http_server){
        .site = site,
        .connections = { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, options->timeout },
    };
    started->daemon = start_daemon(started, options);
    if (!started->daemon) {
        free(started);
        return error_set(err, ERROR_IO, "the HTTP server cannot start");
    }
    *server = started;
    return true;
}

void http_server_tend(struct http_server *server)
{
    connections_end_overdue(&server->connections);
}

void http_server_stop(struct http_server *server)
{
    if (!server)
        return;
    atomic_store(&server->site->is_stopping, true);
    db_wake_all(server->site->db);
    MHD_quiesce_daemon(server->daemon);
    connections_drain(&server->connections, clock_steady() + GRACE);
    MHD_stop_daemon(server->daemon);
    free(server);
}
