#include "db/properties.h"

bool db_properties_list(struct arena *mem, struct db *db, int64_t user_id, int64_t book_id,
                        struct dead_properties *properties, struct error *err)
{
    struct dead_property property;
    struct db_rows rows =
        db_query(db, SQL("SELECT namespace, name, value FROM properties "
                         "WHERE user_id = $1 AND COALESCE(book_id, 0) = $2 ORDER BY namespace, name",
                         user_id, book_id));
    while (db_next(mem, &rows, INTO(&property.namespace, &property.name, &property.value)))
        *LIST_PUSH(mem, properties) = property;
    return db_finish(&rows, err);
}

bool db_property_set(struct db *db, int64_t user_id, int64_t book_id, const struct dead_property *property,
                     struct error *err)
{
    if (!db_run(db,
                SQL("DELETE FROM properties "
                    "WHERE user_id = $1 AND COALESCE(book_id, 0) = $2 AND namespace = $3 AND name = $4",
                    user_id, book_id, property->namespace, property->name),
                err))
        return false;
    return !property->value || db_run(db,
                                      SQL("INSERT INTO properties (user_id, book_id, namespace, name, value) "
                                          "VALUES ($1, $2, $3, $4, $5)",
                                          user_id, db_integer_or_null(book_id), property->namespace,
                                          property->name, property->value),
                                      err);
}
