#include "sync/book/properties.h"

#include <string.h>

bool properties_list(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                     struct dead_properties *properties, struct error *err)
{
    return db_properties_list(mem, db, who->user_id, book ? book->id : 0, properties, err);
}

bool properties_set(struct db *db, const struct principal *who, const struct book *book,
                    const struct dead_property *property, struct error *err)
{
    if (strlen(property->namespace) + strlen(property->name) + bytes_of(property->value).len >
        PROPERTY_SIZE_LIMIT)
        return error_set(err, ERROR_TOO_LARGE, "a property is limited to %d bytes", PROPERTY_SIZE_LIMIT);
    if (!principal_require(who, PERMISSION_WRITE, err) || !db_begin(db, err))
        return false;
    struct arena mem = { 0 };
    struct dead_properties all = { 0 };
    bool ok =
        db_property_set(db, who->user_id, book ? book->id : 0, property, err) &&
        properties_list(&mem, db, who, book, &all, err) &&
        (all.count <= PROPERTY_COUNT_LIMIT ||
         error_set(err, ERROR_TOO_LARGE, "a collection is limited to %d properties", PROPERTY_COUNT_LIMIT));
    arena_release(&mem);
    return db_end(db, ok, err);
}
