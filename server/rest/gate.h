/* What every request passes through on its way to a handler. Both are for struct http_site. */
#pragma once

#include "server/http/http.h"

/* By a bearer token or, within the API, by the web page's cookie. */
bool gate_authenticate(struct http_request *request, struct error *err);

/* Within the API: refuses cross-site requests, honours Idempotency-Key, and makes a request with If-Match one
 * transaction. Other routes are just run. */
bool gate_run_route(struct http_request *request, struct error *err);
