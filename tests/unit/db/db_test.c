/* The contract of db/db.h and db/signal.h, which both engines must keep. */
#include <pthread.h>

#include "db/schema.h"
#include "db/signal.h"
#include "tests/unit/db/support/store.h"
#include "tests/unit/support/check.h"

static struct error err;

static bool add_mark(struct db *db, const char *name)
{
    return db_run(db, SQL("INSERT INTO marks (name, position) VALUES ($1, 0)", name), &err);
}

static void expect_marks(struct db *db, const char *wanted)
{
    struct strings names = { 0 };
    const char *name = NULL;
    struct db_rows rows = db_query(db, SQL("SELECT name FROM marks ORDER BY name"));
    while (db_next(test_mem, &rows, INTO(&name)))
        strings_add(test_mem, &names, name);
    expect_ok(db_finish(&rows, &err), &err);
    expect_text("marks", strings_join(test_mem, &names, " "), wanted);
}

static void values_come_back_as_they_went(void **state)
{
    int64_t least = 0;
    bool flag = false;
    const char *text = NULL, *empty_text = NULL, *no_text = "";
    struct bytes blob, empty_blob, no_blob;
    struct db_value no_id;
    expect_ok(db_get(test_mem, *state,
                     SQL("SELECT $2, $1, $3, $4, $5, $6, $7, $8, $9", true, -INT64_MAX, "'; -- $1 Ω", "",
                         (const char *)NULL, hex("00 FF 5C 00"), hex(""), db_blob_or_null(hex("")),
                         db_integer_or_null(0)),
                     INTO(&least, &flag, &text, &empty_text, &no_text, &blob, &empty_blob, &no_blob, &no_id),
                     NULL, &err),
              &err);
    assert_true(least == -INT64_MAX && flag && !no_text && no_id.is_null);
    expect_text("text", text, "'; -- $1 Ω");
    expect_text("empty text", empty_text, "");
    expect_hex("blob", blob, "00 FF 5C 00");
    assert_true(empty_blob.data && empty_blob.len == 0 && !no_blob.data);
}

static void sums_and_truths_read_as_integers(void **state)
{
    int64_t sum = 0, negative = 0, zero = 1;
    bool is_less = false;
    expect_ok(
        db_get(NULL, *state,
               SQL("SELECT SUM($1), SUM($2), SUM($3), $2 < $1", INT64_C(1200000003400000000), -10001, 0),
               INTO(&sum, &negative, &zero, &is_less), NULL, &err),
        &err);
    assert_true(sum == INT64_C(1200000003400000000) && negative == -10001 && zero == 0 && is_less);
}

static void text_sorts_by_its_bytes(void **state)
{
    expect_ok(add_mark(*state, "b") && add_mark(*state, "é") && add_mark(*state, "Z") &&
                  add_mark(*state, "a"),
              &err);
    expect_marks(*state, "Z a b é");
}

static void a_broken_constraint_is_a_conflict(void **state)
{
    expect_ok(add_mark(*state, "a"), &err);
    assert_false(add_mark(*state, "a"));
    assert_int_equal(err.kind, ERROR_CONFLICT);
}

static void a_failed_inner_transaction_is_undone_alone(void **state)
{
    struct db *db = *state;
    expect_ok(db_begin(db, &err) && add_mark(db, "a") && db_begin(db, &err), &err);
    assert_false(db_end(db, add_mark(db, "b") && add_mark(db, "a"), &err));
    expect_ok(db_begin(db, &err) && db_end(db, add_mark(db, "c"), &err) && db_end(db, true, &err), &err);
    expect_marks(db, "a c");
}

static void a_failed_outer_transaction_undoes_the_inner(void **state)
{
    struct db *db = *state;
    expect_ok(db_begin(db, &err), &err);
    expect_ok(db_begin(db, &err) && db_end(db, add_mark(db, "a"), &err), &err);
    assert_false(db_end(db, false, &err));
    expect_marks(db, "");
}

static void a_reading_transaction_keeps_its_view(void **state)
{
    struct db *writer = db_share(*state);
    expect_ok(add_mark(writer, "a") && db_begin_read(*state, &err), &err);
    expect_marks(*state, "a");
    expect_ok(add_mark(writer, "b"), &err);
    expect_marks(*state, "a");
    expect_ok(db_end(*state, true, &err), &err);
    expect_marks(*state, "a b");
    db_close(writer);
}

static void a_query_can_run_inside_itself(void **state)
{
    expect_ok(add_mark(*state, "a") && add_mark(*state, "b"), &err);
    size_t count = 0;
    const char *name = NULL;
    struct db_rows rows = db_query(*state, SQL("SELECT name FROM marks ORDER BY name"));
    for (; db_next(NULL, &rows, INTO(&name)); count++)
        expect_marks(*state, "a b");
    expect_ok(db_finish(&rows, &err), &err);
    assert_int_equal(count, 2);
}

static void a_signal_rings_only_on_commit(void **state)
{
    struct db *db = *state;
    struct db_watch cards = db_watch(db, DB_TOPIC_CARDS);
    expect_ok(db_begin(db, &err), &err);
    db_signal(db, DB_TOPIC_CARDS);
    db_end(db, false, &err);
    db_signal(db, DB_TOPIC_BOOKS);
    expect_ok(db_begin(db, &err), &err);
    db_signal(db, DB_TOPIC_CARDS);
    assert_false(db_watch_wait(&cards, 1));
    expect_ok(db_end(db, true, &err), &err);
    assert_true(db_watch_wait(&cards, 0));
}

static void a_signal_in_a_burst_is_late_but_not_lost(void **state)
{
    struct db_watch books = db_watch(*state, DB_TOPIC_BOOKS);
    for (int i = 0; i < 2; i++) {
        db_signal(*state, DB_TOPIC_BOOKS);
        assert_true(db_watch_wait(&books, 30000));
    }
    db_wake_all(*state);
    assert_true(db_watch_wait(&books, 0));
}

enum {
    THREADS = 12,
    ROUNDS = 10
};

static bool increment(struct db *db, struct error *failure)
{
    int64_t position = 0;
    return db_get(NULL, db, SQL("SELECT MAX(position) FROM marks"), INTO(&position), NULL, failure) &&
           db_run(db,
                  SQL("INSERT INTO marks (name, position) VALUES ('n', $1) ON CONFLICT (name) DO UPDATE SET "
                      "position = $1",
                      position + 1),
                  failure);
}

/* With a store of its own, as another process would. */
static void *open_and_increment(void *location)
{
    struct db *db = NULL;
    struct error failure;
    bool ok = db_open(location, test_folder(), &db, &failure);
    for (int i = 0; ok && i < ROUNDS; i++)
        ok = db_begin(db, &failure) && db_end(db, increment(db, &failure), &failure);
    if (!ok)
        print_error("%s\n", failure.text);
    db_close(db);
    return NULL;
}

static void programs_that_start_together_migrate_once_and_write_in_turn(void **state)
{
    char *location = arena_strdup(test_mem, test_store_location());
    assert_non_null(test_folder()); /* made before the threads ask for it */
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, open_and_increment, location), 0);
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    int64_t position = 0;
    struct db *db = NULL;
    expect_ok(db_open(location, test_folder(), &db, &err) &&
                  db_get(NULL, db, SQL("SELECT position FROM marks"), INTO(&position), NULL, &err),
              &err);
    *state = db;
    assert_int_equal(position, THREADS * ROUNDS);
}

static void a_newer_schema_is_refused(void **state)
{
    const char *location = test_store_location();
    struct db *db = NULL;
    expect_ok(db_open(location, test_folder(), &db, &err) &&
                  db_run(db, SQL("UPDATE schema_version SET version = $1", db_schema_latest() + 1), &err),
              &err);
    *state = db;
    assert_false(db_open(location, test_folder(), &db, &err));
    assert_int_equal(err.kind, ERROR_UNSUPPORTED);
}

#define WITH_STORE(test) cmocka_unit_test_setup_teardown(test, open_store, close_store)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_STORE(values_come_back_as_they_went),
        WITH_STORE(sums_and_truths_read_as_integers),
        WITH_STORE(text_sorts_by_its_bytes),
        WITH_STORE(a_broken_constraint_is_a_conflict),
        WITH_STORE(a_failed_inner_transaction_is_undone_alone),
        WITH_STORE(a_failed_outer_transaction_undoes_the_inner),
        WITH_STORE(a_reading_transaction_keeps_its_view),
        WITH_STORE(a_query_can_run_inside_itself),
        WITH_STORE(a_signal_rings_only_on_commit),
        WITH_STORE(a_signal_in_a_burst_is_late_but_not_lost),
        cmocka_unit_test_teardown(programs_that_start_together_migrate_once_and_write_in_turn, close_store),
        cmocka_unit_test_teardown(a_newer_schema_is_refused, close_store),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
