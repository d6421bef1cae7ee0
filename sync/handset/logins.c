#include "sync/handset/logins.h"

#include "base/clock.h"
#include "base/random.h"
#include "sync/field.h"
#include "sync/fleet/audit.h"

enum {
    USERNAME_DIGITS = 10,
    PASSWORD_DIGITS = 16,
};

/* The first is not 0, lest somebody on the way takes them for a number. */
static const char *random_digits(struct arena *mem, size_t count)
{
    char *digits = ARENA_NEW(mem, char, count + 1);
    for (size_t i = 0; i < count; i++) {
        uint64_t random;
        random_fill(&random, sizeof random);
        digits[i] = (char)(i == 0 ? '1' + random % 9 : '0' + random % 10);
    }
    return digits;
}

static bool insert(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                   struct handset_login *login, struct error *err)
{
    struct handset_login namesake;
    do {
        login->username = random_digits(mem, USERNAME_DIGITS);
        if (!db_handset_login_by_username(mem, db, login->username, &namesake, err))
            return false;
    } while (namesake.id);
    return db_handset_login_insert(db, login, err) &&
           audit_record(db, who->who, "device.add", book->public_id, login->name, err);
}

bool handset_logins_add(struct arena *mem, struct db *db, const struct principal *who,
                        const struct book *book, const char *name, struct handset_login *login,
                        struct error *err)
{
    if (!principal_require(who, PERMISSION_ACCOUNT, err) || !field_check_name("name", name, err))
        return false;
    *login = (struct handset_login){ .user_id = book->owner_id,
                                     .book_id = book->id,
                                     .name = name,
                                     .password = random_digits(mem, PASSWORD_DIGITS),
                                     .created = clock_now() };
    return db_begin(db, err) && db_end(db, insert(mem, db, who, book, login, err), err);
}

bool handset_logins_list(struct arena *mem, struct db *db, const struct principal *who,
                         const struct book *book, int64_t after_id, size_t limit,
                         struct handset_logins *logins, struct error *err)
{
    return principal_require(who, PERMISSION_ACCOUNT, err) &&
           db_handset_logins_list(mem, db, book->id, after_id, limit, logins, err);
}

static bool revoke_login(struct arena *mem, struct db *db, const struct principal *who,
                         const struct book *book, int64_t id, struct error *err)
{
    struct handset_login login;
    if (!db_handset_login_by_id(mem, db, id, &login, err))
        return false;
    if (login.book_id != book->id)
        return error_set(err, ERROR_NOT_FOUND, "the book has no such device");
    return db_handset_login_delete(db, id, err) &&
           audit_record(db, who->who, "device.revoke", book->public_id, login.name, err);
}

bool handset_logins_revoke(struct arena *mem, struct db *db, const struct principal *who,
                           const struct book *book, int64_t id, struct error *err)
{
    return principal_require(who, PERMISSION_ACCOUNT, err) && db_begin(db, err) &&
           db_end(db, revoke_login(mem, db, who, book, id, err), err);
}

bool handset_login_open(struct arena *mem, struct db *db, const struct handset_login *login,
                        struct principal *who, struct book *book, struct error *err)
{
    struct user user;
    if (!db_user_by_id(mem, db, login->user_id, &user, err) || !principal_of_user(&user, who, err))
        return false;
    bool is_found = db_book_by_id(mem, db, login->book_id, book, err);
    if (!is_found && err->kind != ERROR_NOT_FOUND)
        return false;
    if (!is_found || book->owner_id != user.id)
        return error_set(err, ERROR_UNAUTHENTICATED, "the login's book is no longer its user's");
    who->who = arena_printf(mem, "%s (%s)", user.name, login->name);
    who->permissions &= PERMISSION_READ | PERMISSION_WRITE;
    who->is_device = true;
    who->only_book = book->id;
    return true;
}
