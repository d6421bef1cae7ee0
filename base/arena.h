/* Memory that belongs to one lifetime, such as a request or a sync, and is released in one place.
 *
 * Allocation does not fail. Input is bounded where it enters, so exhaustion means that the machine is out of
 * memory; the process then aborts, which the store and the journal are built to survive.
 * An arena is used by one thread at a time. */
#pragma once

#include <stdarg.h>

#include "base/bytes.h"

/* Ready for use when zeroed. */
struct arena {
    struct arena_block *blocks;
};

/* Zeroed memory for `count` items, aligned for any type. Never NULL. */
void *arena_alloc(struct arena *mem, size_t count, size_t item_size) __attribute__((returns_nonnull));
#define ARENA_NEW(mem, type, count) ((type *)arena_alloc(mem, count, sizeof(type)))

/* Copies. Each is followed by a NUL that `len` does not count. */
struct bytes arena_copy(struct arena *mem, struct bytes bytes);
char *arena_text(struct arena *mem, struct bytes bytes);
char *arena_strdup(struct arena *mem, const char *text);
char *arena_printf(struct arena *mem, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vprintf(struct arena *mem, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Frees everything and leaves the arena ready for use again. */
void arena_release(struct arena *mem);

/* Passes on what malloc or realloc returned, or aborts if that is NULL. */
void *memory_or_abort(void *allocated) __attribute__((returns_nonnull));
