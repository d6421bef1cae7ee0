#include "db/device_passwords.h"

#include "base/clock.h"

#define SELECT_DEVICE                                                                                        \
    "SELECT id, user_id, book_id, (SELECT public_id FROM books WHERE id = book_id), "                        \
    "name, created, last_used FROM device_passwords "
#define INTO_DEVICE(device)                                                                                  \
    INTO(&(device)->id, &(device)->user_id, &(device)->book_id, &(device)->book, &(device)->name,            \
         &(device)->created, &(device)->last_used)

bool db_device_password_insert(struct db *db, struct device_password *device, const char *digest,
                               struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO device_passwords (user_id, book_id, name, digest, created) "
                      "VALUES ($1, $2, $3, $4, $5) RETURNING id",
                      device->user_id, db_integer_or_null(device->book_id), device->name, digest,
                      device->created),
                  INTO(&device->id), NULL, err);
}

bool db_device_password_by_digest(struct arena *mem, struct db *db, int64_t user_id, const char *digest,
                                  struct device_password *device, bool *found, struct error *err)
{
    return db_get(mem, db, SQL(SELECT_DEVICE "WHERE digest = $1 AND user_id = $2", digest, user_id),
                  INTO_DEVICE(device), found, err);
}

bool db_device_passwords_list(struct arena *mem, struct db *db, int64_t user_id,
                              struct device_passwords *devices, struct error *err)
{
    struct device_password device;
    struct db_rows rows = db_query(db, SQL(SELECT_DEVICE "WHERE user_id = $1 ORDER BY id", user_id));
    while (db_next(mem, &rows, INTO_DEVICE(&device)))
        *LIST_PUSH(mem, devices) = device;
    return db_finish(&rows, err);
}

bool db_device_password_touch(struct db *db, int64_t id, struct error *err)
{
    return db_run(db, SQL("UPDATE device_passwords SET last_used = $2 WHERE id = $1", id, clock_now()), err);
}

bool db_device_password_delete(struct db *db, int64_t user_id, int64_t id, struct error *err)
{
    size_t deleted = 0;
    return db_change(db, SQL("DELETE FROM device_passwords WHERE user_id = $1 AND id = $2", user_id, id),
                     &deleted, err) &&
           (deleted > 0 || error_set(err, ERROR_NOT_FOUND, "there is no such device password"));
}
