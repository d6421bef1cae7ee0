/* The gzip content coding (RFC 9110 8.4.1.3), for responses. */
#pragma once

#include "server/http/http.h"

/* Whether the client takes it, and the response is text that is worth it. */
bool gzip_suits(const struct http_request *request);

struct gzip *gzip_open(void);

/* Appends the coding of `input` to `out`. Some may be held back until the last call. */
void gzip_add(struct gzip *gzip, struct bytes input, bool is_last, struct buffer *out);

/* NULL is allowed. */
void gzip_close(struct gzip *gzip);
