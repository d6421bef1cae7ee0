/* What every unit test includes: cmocka, an arena for the program's lifetime, and checks that name their row.
 */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/arena.h"
#include "base/error.h"

extern struct arena *const test_mem;

/* The bytes that `text` spells; spaces are allowed. */
struct bytes hex(const char *text);

void expect_text(const char *row, const char *got, const char *wanted);
void expect_hex(const char *row, struct bytes got, const char *wanted_hex);

/* Fails with the error's own text unless `ok`. */
void expect_ok(bool ok, const struct error *err);

/* A value below `bound` from a seeded generator, so that a failing case can be run again. */
size_t draw(uint64_t *state, size_t bound);
