/* Problem documents (RFC 9457): how a failure is told, unless a protocol has its own way. */
#pragma once

#include <jansson.h>

#include "server/http/http.h"

/* Answers with type, title, status, detail and, if the error names one, field. `extra` is NULL, or an object
 * of further members, whose reference is taken. Gives true, so that it can end a handler. */
bool http_respond_problem(struct http_request *request, unsigned status, const struct error *err,
                          json_t *extra);
