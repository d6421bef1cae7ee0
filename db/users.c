#include "db/users.h"

#define SELECT_USER "SELECT id, created, name, password_hash, is_admin, is_disabled FROM users "
#define INTO_USER(user)                                                                                      \
    INTO(&(user)->id, &(user)->created, &(user)->name, &(user)->password_hash, &(user)->is_admin,            \
         &(user)->is_disabled)

static bool get_user(struct arena *mem, struct db *db, struct db_sql sql, struct user *user,
                     struct error *err)
{
    bool found = false;
    return db_get(mem, db, sql, INTO_USER(user), &found, err) &&
           (found || error_set(err, ERROR_NOT_FOUND, "there is no such user"));
}

bool db_user_by_name(struct arena *mem, struct db *db, const char *name, struct user *user, struct error *err)
{
    return get_user(mem, db, SQL(SELECT_USER "WHERE name = $1", name), user, err);
}

bool db_user_by_id(struct arena *mem, struct db *db, int64_t id, struct user *user, struct error *err)
{
    return get_user(mem, db, SQL(SELECT_USER "WHERE id = $1", id), user, err);
}

bool db_users_list(struct arena *mem, struct db *db, const char *after, size_t limit, struct users *users,
                   struct error *err)
{
    struct user user;
    struct db_rows rows = db_query(
        db, SQL(SELECT_USER "WHERE name > $1 ORDER BY name LIMIT $2", after ? after : "", db_limit(limit)));
    while (db_next(mem, &rows, INTO_USER(&user)))
        *LIST_PUSH(mem, users) = user;
    return db_finish(&rows, err);
}

bool db_user_insert(struct db *db, struct user *user, struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO users (name, password_hash, is_admin, created) VALUES ($1, $2, $3, $4) "
                      "RETURNING id",
                      user->name, user->password_hash, user->is_admin, user->created),
                  INTO(&user->id), NULL, err);
}

bool db_user_update(struct db *db, const struct user *user, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE users SET password_hash = $2, is_admin = $3, is_disabled = $4 WHERE id = $1",
                      user->id, user->password_hash, user->is_admin, user->is_disabled),
                  err);
}

bool db_user_delete(struct db *db, int64_t id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM users WHERE id = $1", id), err);
}

bool db_user_owns_anything(struct db *db, int64_t id, bool *owns, struct error *err)
{
    /* Every card has at least its global book. */
    int64_t book_id = 0;
    return db_get(NULL, db, SQL("SELECT id FROM books WHERE owner_id = $1 LIMIT 1", id), INTO(&book_id), owns,
                  err);
}

bool db_first_admin(struct db *db, int64_t *id, struct error *err)
{
    return db_get(NULL, db, SQL("SELECT MIN(id) FROM users WHERE is_admin = 1 AND is_disabled = 0"), INTO(id),
                  NULL, err);
}
