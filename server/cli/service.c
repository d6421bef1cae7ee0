#include "server/cli/service.h"

#include <limits.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "server/http/listener.h"
#include "server/http/server.h"
#include "server/http/tls.h"
#include "server/rest/courier.h"
#include "server/rest/gate.h"
#include "server/rest/metrics.h"
#include "sync/account/users.h"
#include "sync/book/cards.h"
#include "sync/book/history.h"
#include "sync/reader/readers.h"

enum {
    TICK_SECONDS = 2,
    MALLOC_ARENAS = 4,
};

struct service {
    const struct service_settings *settings;
    struct listener listener;
    struct http_site site;
    struct http_server *server;
    struct courier *courier;
    int64_t next_renewal, next_pruning;
};

static const char *scheme_of(const struct service_settings *settings)
{
    return settings->certificate ? "https" : "http";
}

static const char *node_url(struct arena *mem, const struct service_settings *settings,
                            const struct listener *listener)
{
    char host[HOST_NAME_MAX + 1] = "";
    if (settings->node)
        return settings->node;
    if (listener->is_wildcard && gethostname(host, HOST_NAME_MAX) == 0)
        return arena_printf(mem, "%s://%s:%u", scheme_of(settings), host, listener->port);
    return arena_printf(mem, "%s://%s", scheme_of(settings), listener->authority);
}

/* The password goes to standard output and not to the log, which may be kept and passed on. */
static bool ensure_admin(struct arena *mem, struct db *db, struct error *err)
{
    const char *password = NULL;
    if (!users_add_first(mem, db, &password, err))
        return false;
    if (password) {
        printf("First login: user " FIRST_ADMIN_NAME ", password %s\n", password);
        (void)fflush(stdout);
    }
    return true;
}

static bool start(struct arena *mem, struct service *service, struct error *err)
{
    const struct service_settings *settings = service->settings;
    struct http_site *site = &service->site;
    site->node = node_url(mem, settings, &service->listener);
    struct http_options options = { service->listener.socket, settings->certificate != NULL,
                                    settings->timeout_seconds * CLOCK_SECOND };
    return (!options.has_tls || tls_load(settings->certificate, settings->key, err)) &&
           ensure_admin(mem, site->db, err) && cards_end_presence(site->db, site->node, err) &&
           courier_start(site->db, &service->courier, err) &&
           readers_start(site->db, site->node, settings->images, &site->readers, err) &&
           http_server_start(site, &options, &service->server, err);
}

static void stop(struct service *service)
{
    struct readers *readers = service->site.readers;
    if (readers)
        readers_stop(readers);
    http_server_stop(service->server);
    if (readers)
        readers_close(readers);
    courier_stop(service->courier);
    tls_unload();
}

static void announce(const struct service *service)
{
    const struct service_settings *settings = service->settings;
    log_info("simbook " SIMBOOK_VERSION " is serving %s://%s%s/", scheme_of(settings),
             service->listener.authority, settings->prefix);
    if (!service->listener.is_loopback && !settings->certificate && settings->proxies.count == 0)
        log_warning("passwords and contacts will cross the network in clear: use --tls-cert, or a proxy with "
                    "TLS and --trusted-proxy");
}

static void reload_certificate(const struct service_settings *settings)
{
    struct error err;
    if (!settings->certificate)
        return;
    if (tls_load(settings->certificate, settings->key, &err))
        log_info("read the certificate again");
    else
        log_error("keeping the old certificate: %s", err.text);
}

/* One batch in each tick, so that requests get their turn at the store. */
static void prune_history(struct service *service)
{
    struct error err;
    bool has_more = false;
    int64_t days = service->settings->history_days;
    if (days > 0 && !history_prune(service->site.db, clock_now() - days * CLOCK_DAY, &has_more, &err))
        log_warning("cannot prune the history: %s", err.text);
    service->next_pruning = has_more ? 0 : clock_steady() + CLOCK_HOUR;
}

static void renew_presence(struct service *service)
{
    struct error err;
    if (cards_renew_presence(service->site.db, service->site.node, &err))
        service->next_renewal = clock_steady() + CARD_PRESENCE_LEASE / 3;
}

static void run_until_stopped(struct service *service, const sigset_t *signals)
{
    for (int received = 0; received != SIGTERM && received != SIGINT;
         received = sigtimedwait(signals, NULL, &(struct timespec){ .tv_sec = TICK_SECONDS })) {
        if (received == SIGHUP)
            reload_certificate(service->settings);
        http_server_tend(service->server);
        if (clock_steady() >= service->next_renewal)
            renew_presence(service);
        if (clock_steady() >= service->next_pruning)
            prune_history(service);
        malloc_trim(0); /* glibc would keep what a large import has freed */
    }
    log_info("stopping");
}

/* Threads inherit the mask, so only sigtimedwait ever sees these. */
static sigset_t block_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signals;
}

bool service_run(struct arena *mem, struct db *db, const struct service_settings *settings, struct error *err)
{
    struct service service = {
        .settings = settings,
        .site = {
            .db = db,
            .prefix = settings->prefix,
            .proxies = settings->proxies,
            .authenticate = gate_authenticate,
            .run_route = gate_run_route,
            .observe = metrics_observe,
        },
    };
    /* With a thread for each connection, glibc would otherwise keep eight heaps for each core. */
    mallopt(M_ARENA_MAX, MALLOC_ARENAS);
    sigset_t signals = block_signals();
    if (!listener_open(mem, settings->address, &service.listener, err))
        return false;
    bool ok = start(mem, &service, err);
    if (ok) {
        announce(&service);
        run_until_stopped(&service, &signals);
    }
    stop(&service);
    close(service.listener.socket);
    return ok;
}
