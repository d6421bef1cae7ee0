/* Slows down guessing. Failures count against the address that they came from, never against the account
 * alone, so a stranger cannot lock its owner out. Each process counts for itself. Any thread may call. */
#pragma once

#include "base/error.h"

/* Counts an attempt as failed in advance, so that parallel guesses gain nothing. ERROR_THROTTLED if
 * `address` has failed too often of late, with this name or with all names together. */
bool throttle_attempt(const char *address, const char *name, struct error *err);

/* Takes back the attempt, which has succeeded. */
void throttle_forgive(const char *address, const char *name);

/* Whether the address has gone on trying, hundreds of times, while it was being refused. */
bool throttle_is_flooding(const char *address);
