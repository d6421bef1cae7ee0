/* Values on their way into and out of a statement. SQL() and INTO() tell the types apart at compile time:
 *
 *     integers, enums and bool    INTEGER    NULL reads as 0
 *     const char *                TEXT       NULL both ways
 *     struct bytes                BLOB       NULL reads as a view without data; db_blob_or_null writes it
 */
#pragma once

#include "base/arena.h"

enum db_type {
    DB_INTEGER,
    DB_TEXT,
    DB_BLOB,
};

struct db_value {
    enum db_type type;
    bool is_null;
    int64_t integer;
    struct bytes bytes; /* text that was read is followed by a NUL */
};

struct db_sql {
    struct bytes text; /* prepared once for each connection, so never built from values */
    const struct db_value *values;
    size_t count;
    bool is_long; /* too many rows to hold at once: no other statement may run until they are read */
};

struct db_value db_integer(int64_t integer);
struct db_value db_unsigned(uint64_t integer);
struct db_value db_text(const char *text);
struct db_value db_blob(struct bytes bytes);
struct db_value db_blob_or_null(struct bytes bytes); /* NULL if empty */
struct db_value db_integer_or_null(int64_t integer); /* NULL if 0 */
struct db_value db_limit(size_t limit);              /* for LIMIT, where 0 means all */
struct db_value db_same_value(struct db_value value);

/* Where one column goes. A `struct db_value` tells NULL from 0. */
typedef void db_storer(void *place, const struct db_value *value);

struct db_target {
    db_storer *store;
    void *place;
};

static inline struct db_target db_target(db_storer *store, void *place)
{
    return (struct db_target){ store, place };
}

struct db_targets {
    const struct db_target *items;
    size_t count;
};

db_storer db_store_int64, db_store_size, db_store_int, db_store_bool, db_store_text, db_store_bytes,
    db_store_value;

/* SQL("text", value...) and INTO(&place...), each with up to 20 arguments. */
#define SQL(...) DB_SQL_OF((const struct db_value[]){ DB_EACH(DB_VALUE, __VA_ARGS__) })
#define INTO(...) DB_TARGETS_OF((const struct db_target[]){ DB_EACH(DB_TARGET, __VA_ARGS__) })

/* The text travels as the first value, because C11 has no empty list of variable arguments. */
struct db_sql db_sql_of(const struct db_value *text_and_values, size_t count);

/* clang-format off */
#define DB_SQL_OF(...) db_sql_of(__VA_ARGS__, sizeof(__VA_ARGS__) / sizeof(struct db_value))
#define DB_TARGETS_OF(...) ((struct db_targets){ __VA_ARGS__, sizeof(__VA_ARGS__) / sizeof(struct db_target) })

#define DB_VALUE(x) _Generic((x),                                                                            \
    char *: db_text, const char *: db_text, struct bytes: db_blob, struct db_value: db_same_value,           \
    unsigned long: db_unsigned, unsigned long long: db_unsigned, default: db_integer)(x)

#define DB_TARGET(x) db_target(_Generic((x),                                                                 \
    int64_t *: db_store_int64, size_t *: db_store_size, int *: db_store_int, bool *: db_store_bool,          \
    const char **: db_store_text, struct bytes *: db_store_bytes, struct db_value *: db_store_value), x)

#define DB_EACH(f, ...) DB_PICK(__VA_ARGS__, DB_20, DB_19, DB_18, DB_17, DB_16, DB_15, DB_14, DB_13, DB_12,  \
    DB_11, DB_10, DB_9, DB_8, DB_7, DB_6, DB_5, DB_4, DB_3, DB_2, DB_1, )(f, __VA_ARGS__)
#define DB_PICK(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, chosen, ...) chosen
#define DB_1(f, x) f(x)
#define DB_2(f, x, ...) f(x), DB_1(f, __VA_ARGS__)
#define DB_3(f, x, ...) f(x), DB_2(f, __VA_ARGS__)
#define DB_4(f, x, ...) f(x), DB_3(f, __VA_ARGS__)
#define DB_5(f, x, ...) f(x), DB_4(f, __VA_ARGS__)
#define DB_6(f, x, ...) f(x), DB_5(f, __VA_ARGS__)
#define DB_7(f, x, ...) f(x), DB_6(f, __VA_ARGS__)
#define DB_8(f, x, ...) f(x), DB_7(f, __VA_ARGS__)
#define DB_9(f, x, ...) f(x), DB_8(f, __VA_ARGS__)
#define DB_10(f, x, ...) f(x), DB_9(f, __VA_ARGS__)
#define DB_11(f, x, ...) f(x), DB_10(f, __VA_ARGS__)
#define DB_12(f, x, ...) f(x), DB_11(f, __VA_ARGS__)
#define DB_13(f, x, ...) f(x), DB_12(f, __VA_ARGS__)
#define DB_14(f, x, ...) f(x), DB_13(f, __VA_ARGS__)
#define DB_15(f, x, ...) f(x), DB_14(f, __VA_ARGS__)
#define DB_16(f, x, ...) f(x), DB_15(f, __VA_ARGS__)
#define DB_17(f, x, ...) f(x), DB_16(f, __VA_ARGS__)
#define DB_18(f, x, ...) f(x), DB_17(f, __VA_ARGS__)
#define DB_19(f, x, ...) f(x), DB_18(f, __VA_ARGS__)
#define DB_20(f, x, ...) f(x), DB_19(f, __VA_ARGS__)
/* clang-format on */
