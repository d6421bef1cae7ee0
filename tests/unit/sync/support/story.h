/* A story is a test at one desk, which is closed after it. */
#pragma once

#include "tests/unit/sync/support/desk.h"

extern struct desk desk;

int story_end(void **state);

#define STORY(name) cmocka_unit_test_teardown(name, story_end)
