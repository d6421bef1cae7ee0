/* Counts answers for /metrics. Any thread may call. */
#pragma once

#include "server/http/http.h"

/* For struct http_site: `duration` is in microseconds. */
void metrics_observe(const struct http_request *request, int64_t duration);
