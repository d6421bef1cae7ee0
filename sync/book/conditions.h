/* Conditional requests (RFC 9110 13.1). */
#pragma once

#include "base/error.h"

/* The values of If-Match and If-None-Match as sent, or NULL. */
struct conditions {
    const char *if_match, *if_none_match;
};

/* ERROR_PRECONDITION unless they hold for `etag`, which has no quotes, and is NULL where nothing exists. */
bool conditions_check(struct conditions conditions, const char *etag, struct error *err);
