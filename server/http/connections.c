#include "server/http/connections.h"

#include <stdlib.h>
#include <sys/socket.h>

#include "base/arena.h"
#include "base/clock.h"
#include "base/wait.h"

enum {
    SPARE_CONNECTIONS = 16,
    LEAST_BYTES_A_SECOND = 500, /* a phone on GPRS manages more */
};

#define NO_DEADLINE INT64_MAX

struct connection {
    struct connections *all;
    struct connection *next, **place;
    int socket;
    int64_t deadline;
    bool is_busy;
};

/* Its own thread then sees the end of the input, and closes it. */
static void cut_off(struct connection *connection)
{
    shutdown(connection->socket, SHUT_RDWR);
    connection->deadline = NO_DEADLINE;
}

static void make_room(struct connections *all)
{
    struct connection *oldest = NULL;
    for (struct connection *connection = all->first; connection; connection = connection->next) {
        if (!connection->is_busy && connection->deadline < (oldest ? oldest->deadline : NO_DEADLINE))
            oldest = connection;
    }
    if (oldest)
        cut_off(oldest);
}

struct connection *connections_add(struct connections *all, int socket)
{
    struct connection *connection = memory_or_abort(malloc(sizeof *connection));
    pthread_mutex_lock(&all->lock);
    if (++all->count > CONNECTION_LIMIT - SPARE_CONNECTIONS)
        make_room(all);
    *connection = (struct connection){ all, all->first, &all->first, socket, clock_steady() + all->timeout };
    if (all->first)
        all->first->place = &connection->next;
    all->first = connection;
    pthread_mutex_unlock(&all->lock);
    return connection;
}

void connections_remove(struct connection *connection)
{
    struct connections *all = connection->all;
    pthread_mutex_lock(&all->lock);
    all->count--;
    *connection->place = connection->next;
    if (connection->next)
        connection->next->place = connection->place;
    pthread_mutex_unlock(&all->lock);
    free(connection);
}

static void enter_step(struct connection *connection, bool is_busy, int64_t deadline)
{
    struct connections *all = connection->all;
    pthread_mutex_lock(&all->lock);
    all->busy_count = all->busy_count - connection->is_busy + is_busy;
    connection->is_busy = is_busy;
    connection->deadline = deadline;
    if (all->busy_count == 0)
        pthread_cond_broadcast(&all->became_idle);
    pthread_mutex_unlock(&all->lock);
}

void connection_begin_request(struct connection *connection)
{
    enter_step(connection, true, clock_steady() + connection->all->timeout);
}

void connection_count_bytes(struct connection *connection, size_t len)
{
    pthread_mutex_lock(&connection->all->lock);
    if (connection->deadline != NO_DEADLINE)
        connection->deadline += (int64_t)len * CLOCK_SECOND / LEAST_BYTES_A_SECOND;
    pthread_mutex_unlock(&connection->all->lock);
}

void connection_begin_answer(struct connection *connection)
{
    enter_step(connection, true, NO_DEADLINE);
}

void connection_end_request(struct connection *connection)
{
    enter_step(connection, false, clock_steady() + connection->all->timeout);
}

void connections_end_overdue(struct connections *all)
{
    int64_t now = clock_steady();
    pthread_mutex_lock(&all->lock);
    for (struct connection *connection = all->first; connection; connection = connection->next) {
        if (connection->deadline < now)
            cut_off(connection);
    }
    pthread_mutex_unlock(&all->lock);
}

void connections_drain(struct connections *all, int64_t deadline)
{
    pthread_mutex_lock(&all->lock);
    while (all->busy_count > 0 && wait_until(&all->became_idle, &all->lock, deadline))
        continue;
    pthread_mutex_unlock(&all->lock);
}
