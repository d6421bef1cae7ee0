#include "tests/unit/db/support/store.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/random.h"

#include "tests/unit/support/check.h"

/* In memory where the system offers that, since every commit is flushed. */
static char memory_folder[] = "/dev/shm/simbook-test-XXXXXX";
static char disk_folder[] = "/tmp/simbook-test-XXXXXX";
static const char *folder;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
}

const char *test_folder(void)
{
    if (!folder) {
        folder = mkdtemp(access("/dev/shm", W_OK) == 0 ? memory_folder : disk_folder);
        assert_non_null(folder);
        assert_int_equal(atexit(remove_folder), 0);
    }
    return folder;
}

static const char *new_schema(const char *server, const char *name)
{
    struct db *db = NULL;
    struct error err;
    expect_ok(db_open_as_it_is(server, &db, &err) &&
                  db_run(db, SQL(arena_printf(test_mem, "CREATE SCHEMA %s", name)), &err),
              &err);
    db_close(db);
    return arena_printf(test_mem, "%s?options=-csearch_path%%3D%s", server, name);
}

const char *test_store_location(void)
{
    const char *server = getenv("SIMBOOK_TEST_POSTGRES");
    const char *name = arena_printf(test_mem, "store_%s", random_hex(test_mem, 8));
    return server ? new_schema(server, name) : arena_printf(test_mem, "%s/%s.db", test_folder(), name);
}

struct db *test_store_open(void)
{
    struct db *db = NULL;
    struct error err;
    expect_ok(db_open(test_store_location(), test_folder(), &db, &err), &err);
    return db;
}

int open_store(void **state)
{
    *state = test_store_open();
    return 0;
}

int close_store(void **state)
{
    db_close(*state);
    return 0;
}
