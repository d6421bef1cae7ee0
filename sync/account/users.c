#include "sync/account/users.h"

#include <string.h>

#include "base/clock.h"
#include "codec/text/ascii.h"
#include "db/cards.h"
#include "sync/account/secret.h"
#include "sync/field.h"
#include "sync/fleet/audit.h"

/* A name is part of URLs and of Basic credentials, so it has no "/" or ":". */
static bool check_name(const char *name, struct error *err)
{
    size_t len = 0;
    while (ascii_is_letter(name[len]) || ascii_is_digit(name[len]) ||
           (len > 0 && name[len] && strchr("._-@+", name[len])))
        len++;
    if (len == 0 || len > USER_NAME_LIMIT || name[len])
        return error_in_field(
            err, "name",
            "a user name has up to %d letters, digits and . _ - @ +, and starts with a letter or a digit",
            USER_NAME_LIMIT);
    return true;
}

static bool hash_password(struct arena *mem, const char *password, const char **hash, struct error *err)
{
    if (strlen(password) < PASSWORD_LEAST)
        return error_in_field(err, "password", "a password needs at least %d characters", PASSWORD_LEAST);
    return field_check_text("password", password, PASSWORD_LIMIT, err) &&
           secret_hash_password(mem, password, hash, err);
}

static bool insert(struct db *db, const struct principal *who, struct user *user, struct error *err)
{
    if (!db_user_insert(db, user, err))
        return err->kind == ERROR_CONFLICT &&
               error_set(err, ERROR_CONFLICT, "there is a user named %s already", user->name);
    return (!user->is_admin || db_cards_adopt(db, user->id, err)) &&
           audit_record(db, who->who, "user.add", user->name, user->is_admin ? "administrator" : NULL, err);
}

bool users_add(struct arena *mem, struct db *db, const struct principal *who,
               const struct user_fields *fields, struct user *user, struct error *err)
{
    *user = (struct user){ .name = fields->name, .is_admin = fields->is_admin, .created = clock_now() };
    return principal_require(who, PERMISSION_ADMIN, err) && check_name(fields->name, err) &&
           hash_password(mem, fields->password, &user->password_hash, err) && db_begin(db, err) &&
           db_end(db, insert(db, who, user, err), err);
}

bool users_add_first(struct arena *mem, struct db *db, const char **password, struct error *err)
{
    struct users existing = { 0 };
    *password = NULL;
    if (!db_users_list(mem, db, NULL, 1, &existing, err))
        return false;
    if (existing.count > 0)
        return true;
    struct user user;
    struct user_fields fields = { FIRST_ADMIN_NAME, secret_new_password(mem), .is_admin = true };
    if (!users_add(mem, db, &principal_operator, &fields, &user, err))
        return err->kind == ERROR_CONFLICT; /* another node was quicker */
    *password = fields.password;
    return true;
}

bool users_find(struct arena *mem, struct db *db, const struct principal *who, const char *name,
                struct user *user, struct error *err)
{
    return db_user_by_name(mem, db, name, user, err) &&
           (principal_acts_for(who, user->id) || error_set(err, ERROR_NOT_FOUND, "there is no such user"));
}

bool users_list(struct arena *mem, struct db *db, const struct principal *who, const char *after,
                size_t limit, struct users *users, struct error *err)
{
    return principal_require(who, PERMISSION_ADMIN, err) && db_users_list(mem, db, after, limit, users, err);
}

/* Call it after the change, with the user as they were before. */
static bool check_admin_remains(struct db *db, const struct user *before, struct error *err)
{
    int64_t admin = 0;
    if (!before->is_admin || before->is_disabled)
        return true;
    return db_first_admin(db, &admin, err) &&
           (admin != 0 || error_set(err, ERROR_CONFLICT, "%s is the last administrator", before->name));
}

static const char *describe(struct arena *mem, const struct user_change *change)
{
    struct strings parts = { 0 };
    if (change->password)
        strings_add(mem, &parts, "password");
    if (change->is_admin)
        strings_add(mem, &parts, *change->is_admin ? "administrator" : "no administrator");
    if (change->is_disabled)
        strings_add(mem, &parts, *change->is_disabled ? "disabled" : "enabled");
    return strings_join(mem, &parts, ", ");
}

static bool update(struct arena *mem, struct db *db, const struct principal *who, struct user *user,
                   const struct user_change *change, const char *new_hash, struct error *err)
{
    struct user before;
    if (!db_user_by_id(mem, db, user->id, &before, err))
        return false;
    user->password_hash = new_hash ? new_hash : before.password_hash;
    user->is_admin = change->is_admin ? *change->is_admin : before.is_admin;
    user->is_disabled = change->is_disabled ? *change->is_disabled : before.is_disabled;
    return db_user_update(db, user, err) && check_admin_remains(db, &before, err) &&
           (!user->is_admin || db_cards_adopt(db, user->id, err)) &&
           audit_record(db, who->who, "user.change", user->name, describe(mem, change), err);
}

bool users_change(struct arena *mem, struct db *db, const struct principal *who, struct user *user,
                  const struct user_change *change, struct error *err)
{
    bool is_own_password = user->id == who->user_id && !change->is_admin && !change->is_disabled;
    const char *new_hash = NULL;
    return principal_require(who, is_own_password ? PERMISSION_ACCOUNT : PERMISSION_ADMIN, err) &&
           (!change->password || hash_password(mem, change->password, &new_hash, err)) && db_begin(db, err) &&
           db_end(db, update(mem, db, who, user, change, new_hash, err), err);
}

static bool erase(struct db *db, const struct principal *who, const struct user *user, struct error *err)
{
    bool owns = false;
    if (!db_user_owns_anything(db, user->id, &owns, err))
        return false;
    if (owns)
        return error_set(
            err, ERROR_CONFLICT,
            "%s still owns cards or books: reassign or delete them first, or disable the account",
            user->name);
    return db_user_delete(db, user->id, err) && check_admin_remains(db, user, err) &&
           audit_record(db, who->who, "user.remove", user->name, NULL, err);
}

bool users_remove(struct db *db, const struct principal *who, const struct user *user, struct error *err)
{
    return principal_require(who, PERMISSION_ADMIN, err) && db_begin(db, err) &&
           db_end(db, erase(db, who, user, err), err);
}
