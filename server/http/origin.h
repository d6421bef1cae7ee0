/* Who is really asking, and for which URL: the request line and, from a trusted proxy, X-Forwarded-For,
 * X-Forwarded-Proto, X-Forwarded-Host and X-Forwarded-Prefix. */
#pragma once

#include "server/http/site.h"

/* Sets client, is_secure, origin and prefix. `peer` and `has_tls` describe the connection itself. */
void origin_resolve(struct http_request *request, const struct in6_addr *peer, bool has_tls);

/* Sets path, segments and query from request->target. The prefix may be there or not. */
bool origin_read_target(struct http_request *request, struct error *err);

/* `text` as a prefix, so without a last slash; NULL unless it is a plain path. */
const char *origin_parse_prefix(struct arena *mem, const char *text);
