#include "db/handset_logins.h"

#define SELECT_LOGINS                                                                                        \
    "SELECT id, user_id, book_id, name, username, password, created, last_used, last_synced "                \
    "FROM handset_logins "
#define INTO_LOGIN(l)                                                                                        \
    INTO(&(l)->id, &(l)->user_id, &(l)->book_id, &(l)->name, &(l)->username, &(l)->password, &(l)->created,  \
         &(l)->last_used, &(l)->last_synced)

static bool get_login(struct arena *mem, struct db *db, struct db_sql sql, struct handset_login *login,
                      struct error *err)
{
    bool found;
    *login = (struct handset_login){ 0 };
    return db_get(mem, db, sql, INTO_LOGIN(login), &found, err);
}

bool db_handset_login_by_username(struct arena *mem, struct db *db, const char *username,
                                  struct handset_login *login, struct error *err)
{
    return get_login(mem, db, SQL(SELECT_LOGINS "WHERE username = $1", username), login, err);
}

bool db_handset_login_by_id(struct arena *mem, struct db *db, int64_t id, struct handset_login *login,
                            struct error *err)
{
    return get_login(mem, db, SQL(SELECT_LOGINS "WHERE id = $1", id), login, err);
}

bool db_handset_logins_list(struct arena *mem, struct db *db, int64_t book_id, int64_t after_id, size_t limit,
                            struct handset_logins *logins, struct error *err)
{
    struct db_rows rows =
        db_query(db, SQL(SELECT_LOGINS "WHERE book_id = $1 AND id > $2 ORDER BY id LIMIT $3", book_id,
                         after_id, limit));
    struct handset_login login;
    while (db_next(mem, &rows, INTO_LOGIN(&login)))
        *LIST_PUSH(mem, logins) = login;
    return db_finish(&rows, err);
}

bool db_handset_login_insert(struct db *db, struct handset_login *login, struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO handset_logins (user_id, book_id, name, username, password, created) "
                      "VALUES ($1, $2, $3, $4, $5, $6) RETURNING id",
                      login->user_id, login->book_id, login->name, login->username, login->password,
                      login->created),
                  INTO(&login->id), NULL, err);
}

bool db_handset_login_save_times(struct db *db, const struct handset_login *login, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE handset_logins SET last_used = $2, last_synced = $3 WHERE id = $1", login->id,
                      login->last_used, db_integer_or_null(login->last_synced)),
                  err);
}

bool db_handset_login_delete(struct db *db, int64_t id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM handset_logins WHERE id = $1", id), err);
}
