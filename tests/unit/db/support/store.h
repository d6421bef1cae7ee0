/* A fresh store for a test: a file in a temporary folder or, where SIMBOOK_TEST_POSTGRES holds the URL of a
 * server, a schema of its own there. The files are removed when the program ends. */
#pragma once

#include "db/db.h"

const char *test_folder(void);

/* A location for db_open where nothing is yet. */
const char *test_store_location(void);

/* Close it with db_close. */
struct db *test_store_open(void);

/* For cmocka: such a store as the state of one test. */
int open_store(void **state);
int close_store(void **state);
