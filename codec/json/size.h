/* jansson takes up to 80 times the memory of what it parses, so text from outside is measured first. */
#pragma once

#include "base/error.h"

enum {
    JSON_MAX_VALUES = 100000
};

/* ERROR_TOO_LARGE if the list or object that `text` starts with holds more values than that, at any depth.
 * Whether it is JSON at all is left to the parser. */
bool json_check_size(struct bytes text, struct error *err);
