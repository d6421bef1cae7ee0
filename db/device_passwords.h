/* The device_passwords table. The rules are in sync/account/device_passwords.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct device_password {
    int64_t id, user_id;
    int64_t book_id;  /* 0: all of the user's books */
    const char *book; /* that book's public id, or NULL */
    const char *name;
    int64_t created, last_used; /* last_used is right to the hour; 0: never */
};

struct device_passwords LIST_OF(struct device_password);

/* Sets device->id. */
bool db_device_password_insert(struct db *db, struct device_password *device, const char *digest,
                               struct error *err);
bool db_device_password_by_digest(struct arena *mem, struct db *db, int64_t user_id, const char *digest,
                                  struct device_password *device, bool *found, struct error *err);
bool db_device_passwords_list(struct arena *mem, struct db *db, int64_t user_id,
                              struct device_passwords *devices, struct error *err);
bool db_device_password_touch(struct db *db, int64_t id, struct error *err);

/* ERROR_NOT_FOUND if the user has no such password. */
bool db_device_password_delete(struct db *db, int64_t user_id, int64_t id, struct error *err);
