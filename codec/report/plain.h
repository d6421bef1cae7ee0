/* A JSON document as text for people. A report is built once, as JSON, so its two forms cannot disagree. */
#pragma once

#include <jansson.h>

#include "base/arena.h"

/* Members as "Name: value", nested ones indented, and lists of flat objects as tables. What is null or empty
 * is left out. */
struct bytes plain_report(struct arena *mem, json_t *document);

/* A string, number, flag or list of those; "" for null. */
const char *plain_value(struct arena *mem, const json_t *value);
