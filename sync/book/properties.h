/* What CardDAV clients keep for themselves: dead properties (RFC 4918 4.1). They are the caller's own, on a
 * book that was found before or, with `book` NULL, on the caller's home. */
#pragma once

#include "db/books.h"
#include "db/properties.h"
#include "sync/account/principal.h"

enum {
    PROPERTY_SIZE_LIMIT = 16 * 1024,
    PROPERTY_COUNT_LIMIT = 64, /* in one place */
};

bool properties_list(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                     struct dead_properties *properties, struct error *err);

/* A NULL value removes the property. ERROR_TOO_LARGE past either limit. */
bool properties_set(struct db *db, const struct principal *who, const struct book *book,
                    const struct dead_property *property, struct error *err);
