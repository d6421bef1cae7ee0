/* Answering in JSON. A function that is given a json_t takes its reference, as json_pack's "o" does. */
#pragma once

#include "codec/json/build.h"
#include "server/http/http.h"
#include "sync/book/contacts.h"

#define API_ROOT "/api/v1"
#define JSON_TYPE "application/json"

/* Sets a strong ETag, and answers a GET whose If-None-Match has it with 304. Gives true. */
bool reply_json(struct http_request *request, unsigned status, json_t *document);

/* The same for a body that has been appended, under an ETag of the caller's (without quotes). */
bool reply_tagged(struct http_request *request, unsigned status, const char *content_type, const char *etag);

/* Sets Location to `path` below the API's root; the second also answers 201. */
void reply_locate(struct http_request *request, const char *path);
bool reply_created(struct http_request *request, const char *path, json_t *document);

/* 204. */
bool reply_empty(struct http_request *request);

/* ERROR_PRECONDITION unless the request's conditions hold for `current`, which is what GET would answer.
 * A request with If-Match runs as one transaction, so they still hold when the change is made. */
bool reply_check_conditions(const struct http_request *request, json_t *current, struct error *err);

/* RFC 3339, or null for 0. */
json_t *json_of_time(struct arena *mem, int64_t time);
