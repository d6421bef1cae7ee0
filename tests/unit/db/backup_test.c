/* Backups, and the one that is made before a migration. */
#include "db/backup.h"

#include <glob.h>

#include "db/schema.h"
#include "db/users.h"
#include "tests/unit/db/support/store.h"
#include "tests/unit/support/check.h"

static struct error err;
static size_t rows;

static int64_t add_user(struct db *db, const char *name)
{
    struct user user = { .name = name, .password_hash = "" };
    expect_ok(db_user_insert(db, &user, &err), &err);
    return user.id;
}

static bool restore(struct db *db, const char *path)
{
    return db_begin(db, &err) && db_end(db, db_restore(db, path, &rows, &err), &err);
}

static void expect_only_user(struct db *db, const char *name)
{
    struct users users = { 0 };
    expect_ok(db_users_list(test_mem, db, NULL, 0, &users, &err) && db_schema_check(db, &err), &err);
    assert_int_equal(users.count, 1);
    expect_text("user", users.items[0].name, name);
}

static void an_id_is_not_given_again_after_a_restore(void **state)
{
    (void)state;
    const char *path = arena_printf(test_mem, "%s/ids.backup", test_folder());
    struct db *source = test_store_open();
    struct db *target = test_store_open();
    add_user(source, "ada");
    int64_t gone = add_user(source, "gone");
    add_user(target, "replaced");
    expect_ok(db_user_delete(source, gone, &err) && db_backup(source, path, &rows, &err) &&
                  restore(target, path),
              &err);
    expect_only_user(target, "ada");
    assert_int_equal(add_user(target, "bob"), gone + 1);
    db_close(source);
    db_close(target);
}

static void an_older_store_is_saved_and_then_migrated(void **state)
{
    (void)state;
    const char *location = test_store_location();
    const char *folder = arena_printf(test_mem, "%s/upgrade", test_folder());
    struct db *db = NULL;
    expect_ok(db_open_as_it_is(location, &db, &err) && db_schema_migrate(db, 1, &err), &err);
    add_user(db, "ada");
    for (int start = 0; start < 2; start++) {
        db_close(db);
        expect_ok(db_open(location, folder, &db, &err), &err);
        expect_only_user(db, "ada");
    }

    glob_t saved;
    assert_int_equal(glob(arena_printf(test_mem, "%s/*", folder), 0, NULL, &saved), 0);
    assert_int_equal(saved.gl_pathc, 1);
    add_user(db, "later");
    expect_ok(restore(db, saved.gl_pathv[0]), &err);
    expect_only_user(db, "ada");
    globfree(&saved);
    db_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_id_is_not_given_again_after_a_restore),
        cmocka_unit_test(an_older_store_is_saved_and_then_migrated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
