/* Answering in JSON. A function that is given a json_t takes its reference, as json_pack's "o" does. */
#pragma once

#include <jansson.h>

#include "server/http/http.h"
#include "sync/contacts.h"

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

/* The request's If-Match and If-None-Match. */
struct conditions reply_conditions(const struct http_request *request);

/* ERROR_PRECONDITION unless they hold for `current`, which is what GET would answer.
 * A request with If-Match runs as one transaction, so they still hold when the change is made. */
bool reply_check_conditions(const struct http_request *request, json_t *current, struct error *err);

/* Appends the document as one line. */
void json_render(struct buffer *out, json_t *document);

/* OBJECT_OF({ "id", json_integer(id) }, { "held", json_boolean(is_held) }). Unlike json_pack, the compiler
 * checks it. */
#define OBJECT_OF(...) json_of_pairs((const struct json_pair[]){ __VA_ARGS__, { NULL, NULL } })

struct json_pair {
    const char *name;
    json_t *value;
};

json_t *json_of_pairs(const struct json_pair *pairs);
json_t *json_of_count(size_t count);

/* RFC 3339, or null for 0. */
json_t *json_of_time(struct arena *mem, int64_t time);
json_t *json_of_strings(const struct strings *strings);

/* Null for NULL. Unlike json_string it takes any bytes, such as a reader's name, and repairs them. */
json_t *json_of_text(struct arena *mem, const char *text);
