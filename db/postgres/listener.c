/* Signals between nodes: NOTIFY, and a thread with a connection of its own that LISTENs. The channel is named
 * after the store's schema, and the payload is the set of topics. */
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "codec/text/decimal.h"
#include "db/bell.h"
#include "db/postgres/postgres.h"

enum {
    RECONNECT_PAUSE = 500 /* ms */
};

struct listener {
    const char *url;
    struct db_bell *bell;
    PGconn *connection; /* NULL while the server is away */
    int stop_event;
    pthread_t thread;
};

bool postgres_announce(void *connection, unsigned topics, struct error *err)
{
    char statement[sizeof "SELECT pg_notify(current_schema(), '4294967295')"];
    (void)snprintf(statement, sizeof statement, "SELECT pg_notify(current_schema(), '%u')", topics);
    return postgres_run(connection, statement, err);
}

static void disconnect(struct listener *listener)
{
    PQfinish(listener->connection);
    listener->connection = NULL;
}

static bool subscribe(struct listener *listener)
{
    struct error ignored;
    if (postgres_connect(listener->url, &listener->connection, &ignored) &&
        !postgres_run(listener->connection, "DO $$BEGIN EXECUTE format('LISTEN %I', current_schema()); END$$",
                      &ignored))
        disconnect(listener);
    return listener->connection != NULL;
}

static void relay(struct listener *listener)
{
    if (!PQconsumeInput(listener->connection)) {
        disconnect(listener);
        return;
    }
    for (PGnotify *notice; (notice = PQnotifies(listener->connection)); PQfreemem(notice)) {
        int64_t topics = 0;
        if (decimal_parse(bytes_of(notice->extra), &topics))
            db_bell_ring(listener->bell, (unsigned)topics);
    }
}

static void *listen_until_stopped(void *self)
{
    struct listener *listener = self;
    for (;;) {
        /* Before waiting, because a notice may have come in with the answer to LISTEN. */
        if (listener->connection)
            relay(listener);
        struct pollfd waits[] = { { listener->stop_event, POLLIN },
                                  { PQsocket(listener->connection), POLLIN } };
        poll(waits, COUNT_OF(waits), listener->connection ? -1 : RECONNECT_PAUSE);
        if (waits[0].revents)
            return NULL;
        if (!listener->connection && subscribe(listener))
            db_bell_ring(listener->bell, DB_ALL_TOPICS); /* for whatever was missed */
    }
}

void *postgres_start_listening(const char *location, struct db_bell *bell)
{
    struct listener *listener = memory_or_abort(malloc(sizeof *listener));
    *listener = (struct listener){ .url = location, .bell = bell, .stop_event = eventfd(0, EFD_CLOEXEC) };
    subscribe(listener);
    if (listener->stop_event >= 0 &&
        pthread_create(&listener->thread, NULL, listen_until_stopped, listener) == 0)
        return listener;
    /* The next watch tries again. */
    disconnect(listener);
    if (listener->stop_event >= 0)
        close(listener->stop_event);
    free(listener);
    return NULL;
}

void postgres_stop_listening(void *self)
{
    struct listener *listener = self;
    eventfd_write(listener->stop_event, 1);
    pthread_join(listener->thread, NULL);
    disconnect(listener);
    close(listener->stop_event);
    free(listener);
}
