/* Whole numbers written in decimal, without a sign or spaces. Anything past INT64_MAX is not a number. */
#pragma once

#include "base/bytes.h"

/* Moves the digits off the front of `rest`. False, with both untouched, if there is no number. */
bool decimal_take(struct bytes *rest, int64_t *number);

/* The same for text that holds nothing else. */
bool decimal_parse(struct bytes text, int64_t *number);
