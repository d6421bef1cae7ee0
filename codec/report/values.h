/* JSON values that a card may lack. Each gives a new reference. */
#pragma once

#include "codec/json/build.h"

/* Null for a negative number, which stands for "unknown". */
json_t *json_of_known(int64_t count);

/* Null for no bytes. */
json_t *json_of_hex(struct arena *mem, struct bytes bytes);

/* The text of an alpha field; null if it is blank or in no known coding. */
json_t *json_of_alpha(struct arena *mem, struct bytes field);

/* Indented, with a final line end. */
struct bytes json_indented(struct arena *mem, const json_t *document);
