/* A moment as RFC 3339 writes it. The other direction is clock_format. */
#pragma once

#include "base/bytes.h"

/* Gives milliseconds since 1970, so only later times are taken. The zone is required. */
bool timestamp_parse(const char *text, int64_t *time);
