/* Generated passwords for CardDAV clients, one for each device, used with the user's own name. Each can be
 * revoked alone, and may be limited to one book. All three calls need PERMISSION_ACCOUNT. */
#pragma once

#include "db/books.h"
#include "db/device_passwords.h"
#include "sync/account/principal.h"

/* `only_book` may be NULL. The password cannot be had again. */
bool device_passwords_add(struct arena *mem, struct db *db, const struct principal *who, const char *name,
                          const struct book *only_book, struct device_password *device, const char **password,
                          struct error *err);

bool device_passwords_list(struct arena *mem, struct db *db, const struct principal *who,
                           struct device_passwords *devices, struct error *err);

bool device_passwords_revoke(struct db *db, const struct principal *who, int64_t id, struct error *err);
