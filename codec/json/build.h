/* Making JSON with jansson. Each function takes the references that it is given, and gives a new one. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"
#include "base/list.h"

/* OBJECT_OF({ "id", json_integer(id) }, { "held", json_boolean(is_held) }). Unlike json_pack, the compiler
 * checks it. */
#define OBJECT_OF(...) json_of_pairs((const struct json_pair[]){ __VA_ARGS__, { NULL, NULL } })

struct json_pair {
    const char *name;
    json_t *value;
};

json_t *json_of_pairs(const struct json_pair *pairs);
json_t *json_of_count(size_t count);

/* Null for NULL. Unlike json_string it takes any bytes, such as a reader's name, and repairs them. */
json_t *json_of_text(struct arena *mem, const char *text);
json_t *json_of_strings(const struct strings *strings);

/* Appends the document as one line. */
void json_render(struct buffer *out, json_t *document);
