#include "sync/account/device_passwords.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/clock.h"
#include "sync/account/secret.h"
#include "sync/field.h"
#include "sync/fleet/audit.h"

static bool audit(struct db *db, const struct principal *who, const char *action, int64_t id,
                  struct error *err)
{
    char detail[sizeof "-9223372036854775808"];
    (void)snprintf(detail, sizeof detail, "%" PRId64, id);
    return audit_record(db, who->who, action, who->user_name, detail, err);
}

bool device_passwords_add(struct arena *mem, struct db *db, const struct principal *who, const char *name,
                          const struct book *only_book, struct device_password *device, const char **password,
                          struct error *err)
{
    if (!principal_require(who, PERMISSION_ACCOUNT, err) || !field_check_name("name", name, err))
        return false;
    if (only_book && only_book->owner_id != who->user_id)
        return error_in_field(err, "book", "a device password can be limited only to one of your own books");
    *device = (struct device_password){
        .user_id = who->user_id,
        .book_id = only_book ? only_book->id : 0,
        .book = only_book ? only_book->public_id : NULL,
        .name = name,
        .created = clock_now(),
    };
    *password = secret_new_password(mem);
    if (!db_begin(db, err))
        return false;
    bool ok = db_device_password_insert(db, device, secret_digest(mem, bytes_of(*password)), err) &&
              audit(db, who, "device_password.add", device->id, err);
    return db_end(db, ok, err);
}

bool device_passwords_list(struct arena *mem, struct db *db, const struct principal *who,
                           struct device_passwords *devices, struct error *err)
{
    return principal_require(who, PERMISSION_ACCOUNT, err) &&
           db_device_passwords_list(mem, db, who->user_id, devices, err);
}

bool device_passwords_revoke(struct db *db, const struct principal *who, int64_t id, struct error *err)
{
    if (!principal_require(who, PERMISSION_ACCOUNT, err) || !db_begin(db, err))
        return false;
    bool ok = db_device_password_delete(db, who->user_id, id, err) &&
              audit(db, who, "device_password.revoke", id, err);
    return db_end(db, ok, err);
}
