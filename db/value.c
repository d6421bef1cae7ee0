#include "db/value.h"

struct db_value db_integer(int64_t integer)
{
    return (struct db_value){ .type = DB_INTEGER, .integer = integer };
}

struct db_value db_unsigned(uint64_t integer)
{
    return db_integer((int64_t)integer);
}

struct db_value db_text(const char *text)
{
    return (struct db_value){ .type = DB_TEXT, .is_null = !text, .bytes = bytes_of(text) };
}

struct db_value db_blob(struct bytes bytes)
{
    return (struct db_value){ .type = DB_BLOB, .bytes = bytes };
}

struct db_value db_blob_or_null(struct bytes bytes)
{
    return (struct db_value){ .type = DB_BLOB, .is_null = bytes.len == 0, .bytes = bytes };
}

struct db_value db_integer_or_null(int64_t integer)
{
    return (struct db_value){ .type = DB_INTEGER, .is_null = integer == 0, .integer = integer };
}

struct db_value db_limit(size_t limit)
{
    return db_integer(limit == 0 ? INT32_MAX : (int64_t)limit);
}

struct db_value db_same_value(struct db_value value)
{
    return value;
}

struct db_sql db_sql_of(const struct db_value *text_and_values, size_t count)
{
    return (struct db_sql){ text_and_values[0].bytes, text_and_values + 1, count - 1 };
}

void db_store_int64(void *place, const struct db_value *value)
{
    *(int64_t *)place = value->integer;
}

void db_store_size(void *place, const struct db_value *value)
{
    *(size_t *)place = (size_t)value->integer;
}

void db_store_int(void *place, const struct db_value *value)
{
    *(int *)place = (int)value->integer;
}

void db_store_bool(void *place, const struct db_value *value)
{
    *(bool *)place = value->integer != 0;
}

void db_store_text(void *place, const struct db_value *value)
{
    *(const char **)place = (const char *)value->bytes.data;
}

void db_store_bytes(void *place, const struct db_value *value)
{
    *(struct bytes *)place = value->bytes;
}

void db_store_value(void *place, const struct db_value *value)
{
    *(struct db_value *)place = *value;
}
