/* A pointer that travels with its length, and the one bounds-checked reader that parsers are built on. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* A view: it owns nothing. `data` may be NULL when `len` is 0. */
struct bytes {
    const uint8_t *data;
    size_t len;
};

/* The bytes of a C string, without its terminator. NULL gives an empty view. */
struct bytes bytes_of(const char *text);

bool bytes_equal(struct bytes a, struct bytes b);
bool bytes_start_with(struct bytes whole, struct bytes prefix);

/* Whether every byte is `value`; true of an empty view. */
bool bytes_all(struct bytes bytes, uint8_t value);

/* At most `len` bytes from `offset`: shorter, or empty, where `whole` ends first. */
struct bytes bytes_slice(struct bytes whole, size_t offset, size_t len);

/* Move the front of `rest` into `taken`. False, with both untouched, if `rest` is too short. */
bool bytes_take(struct bytes *rest, size_t n, struct bytes *taken);
bool bytes_take_byte(struct bytes *rest, uint8_t *taken);

/* The big-endian value of up to four bytes. */
uint32_t bytes_big_endian(struct bytes bytes);

/* FNV-1a: for tables and for noticing a change, never for secrets. */
uint64_t bytes_hash(struct bytes bytes);

static inline size_t size_min(size_t a, size_t b)
{
    return a < b ? a : b;
}
