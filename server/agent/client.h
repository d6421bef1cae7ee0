/* An agent's JSON requests to its server, over one kept connection. A client is used by one thread at a time.
 */
#pragma once

#include <jansson.h>
#include <stdatomic.h>

#include "base/error.h"

struct client_settings {
    const char *server; /* its URL, without a slash at the end */
    const char *token;
    const char *ca_file;            /* NULL: the system's authorities */
    const atomic_bool *is_stopping; /* then a slow request is given up */
};

struct client;

/* The settings must outlast the client. */
struct client *client_open(const struct client_settings *settings);
void client_close(struct client *client);

/* `path` is below /api/v1/agent. It takes the reference of `body`, which may be NULL. The answer, NULL if it
 * is empty, is good until the next call. An answer other than 2xx is an error with the server's own words. */
bool client_call(struct client *client, const char *method, const char *path, json_t *body, json_t **answer,
                 struct error *err);
