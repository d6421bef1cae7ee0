/* Checks on the short texts that users give to things. Errors name `field`, which is static text. */
#pragma once

#include "base/error.h"

enum {
    FIELD_NAME_LIMIT = 255
};

/* Clean UTF-8 of at most `limit` bytes. */
bool field_check_text(const char *field, const char *text, size_t limit, struct error *err);

/* The same, on one line and within FIELD_NAME_LIMIT. */
bool field_check_line(const char *field, const char *text, struct error *err);

/* The same, and not empty or NULL. */
bool field_check_name(const char *field, const char *text, struct error *err);

/* The same, and fit to be a segment of a URL, so neither "." nor "..". */
bool field_check_segment(const char *field, const char *text, struct error *err);
