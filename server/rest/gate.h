/* What every request to the API passes through on its way to a handler. */
#pragma once

#include "server/http/http.h"

#define SESSION_COOKIE "simbook_session"

/* For struct http_site: by a bearer token or, within the API, by the web page's cookie. */
bool gate_authenticate(struct http_request *request, struct error *err);

/* For struct http_site. Within the API it refuses cross-site requests, honours Idempotency-Key, and makes a
 * change with If-Match one transaction. Other routes are just run. */
bool gate_run_route(struct http_request *request, struct error *err);

/* Whether the route is part of the API. */
bool gate_covers(const struct http_route *route);

/* The caller of a long request as the store has them now; fails if their credentials have been revoked. */
bool gate_recheck(struct arena *mem, struct http_request *request, struct principal *who, struct error *err);

/* Has a 401 ask for a token. A Basic challenge would make a browser put its own dialog over the web page. */
void gate_challenge(struct http_request *request);

/* Runs a handler as one transaction, so that what it has read still holds when it writes. */
bool gate_atomically(struct http_request *request, http_handler *handle, struct error *err);
