/* The open connections, and by when each client must have done its part. libmicrohttpd's own timeout measures
 * only silence, so a client that sends a byte now and then could keep its thread for ever. Any thread may
 * call. */
#pragma once

#include <pthread.h>

#include "base/bytes.h"

enum {
    CONNECTION_LIMIT = 512
};

/* Set `lock`, `became_idle` and `timeout` before use. */
struct connections {
    pthread_mutex_t lock;
    pthread_cond_t became_idle;
    int64_t timeout;
    struct connection *first;
    size_t count, busy_count;
};

/* When there are nearly too many, this ends the one that has waited longest for a request. */
struct connection *connections_add(struct connections *all, int socket);
void connections_remove(struct connection *connection);

/* The steps of each request. Its headers have `timeout` to arrive, and its body that and more for each byte.
 */
void connection_begin_request(struct connection *connection);
void connection_count_bytes(struct connection *connection, size_t len);
void connection_begin_answer(struct connection *connection);
void connection_end_request(struct connection *connection);

void connections_end_overdue(struct connections *all);

/* Waits until no request is under way, or until clock_steady() reaches `deadline`. */
void connections_drain(struct connections *all, int64_t deadline);
