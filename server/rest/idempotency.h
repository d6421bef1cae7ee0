/* The Idempotency-Key header (draft-ietf-httpapi-idempotency-key-header): a POST that is sent again with the
 * same key is not run again, and gets the first answer. */
#pragma once

#include "server/http/http.h"

#define IDEMPOTENCY_HEADER "Idempotency-Key"

enum {
    IDEMPOTENCY_KEY_LIMIT = 255
};

/* Whether the route takes a key: every POST that has a caller. */
bool idempotency_applies(const struct http_route *route);

/* Runs `run` unless the key has been seen. If `run` fails it has done nothing, and the key is free again. */
bool idempotency_run(struct http_request *request, const char *key, http_handler *run, struct error *err);
