/* Prepared statements. Values travel in binary, so that a vCard is neither escaped nor doubled in size. */
#include <assert.h>
#include <endian.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codec/text/decimal.h"
#include "db/postgres/postgres.h"

/* Fixed in pg_type.dat. */
enum type_oid {
    OID_BOOL = 16,
    OID_BYTEA = 17,
    OID_INT8 = 20,
    OID_INT2 = 21,
    OID_INT4 = 23,
    OID_TEXT = 25,
    OID_NUMERIC = 1700,
};

enum {
    MOST_PARAMETERS = 64,
    BINARY = 1,
};

struct statement {
    PGconn *connection;
    char name[sizeof "s18446744073709551615"];
    PGresult *result;
    int row;
    bool is_streaming; /* further results are on their way */
};

bool postgres_prepare(void *connection, struct db_sql sql, void **statement, struct error *err)
{
    static const Oid oids[] = { [DB_INTEGER] = OID_INT8, [DB_TEXT] = OID_TEXT, [DB_BLOB] = OID_BYTEA };
    static atomic_size_t serial;
    assert(sql.count <= MOST_PARAMETERS);
    Oid types[MOST_PARAMETERS] = { 0 };
    for (size_t i = 0; i < sql.count; i++)
        types[i] = oids[sql.values[i].type];

    struct statement *prepared = memory_or_abort(calloc(1, sizeof *prepared));
    prepared->connection = connection;
    (void)snprintf(prepared->name, sizeof prepared->name, "s%zu", atomic_fetch_add(&serial, 1));
    PGresult *result =
        PQprepare(connection, prepared->name, (const char *)sql.text.data, (int)sql.count, types);
    bool ok = postgres_check(connection, result, err);
    PQclear(result);
    if (ok)
        *statement = prepared;
    else
        free(prepared);
    return ok;
}

void postgres_discard(void *statement)
{
    free(statement);
}

struct parameters {
    const char *data[MOST_PARAMETERS];
    int lengths[MOST_PARAMETERS], formats[MOST_PARAMETERS];
    uint64_t integers[MOST_PARAMETERS];
};

static void encode(struct db_sql sql, struct parameters *out)
{
    for (size_t i = 0; i < sql.count; i++) {
        const struct db_value *value = &sql.values[i];
        struct bytes bytes = value->bytes.data ? value->bytes : bytes_of("");
        out->integers[i] = htobe64((uint64_t)value->integer);
        if (value->type == DB_INTEGER)
            bytes = (struct bytes){ (const uint8_t *)&out->integers[i], sizeof out->integers[i] };
        out->data[i] = value->is_null ? NULL : (const char *)bytes.data;
        out->lengths[i] = (int)bytes.len;
        out->formats[i] = BINARY;
    }
}

bool postgres_start(void *statement, struct db_sql sql, struct error *err)
{
    struct statement *self = statement;
    struct parameters given = { 0 };
    encode(sql, &given);
    self->row = -1;
    if (sql.is_long) {
        self->is_streaming = PQsendQueryPrepared(self->connection, self->name, (int)sql.count, given.data,
                                                 given.lengths, given.formats, BINARY) &&
                             PQsetSingleRowMode(self->connection);
        return self->is_streaming || postgres_check(self->connection, NULL, err);
    }
    self->result = PQexecPrepared(self->connection, self->name, (int)sql.count, given.data, given.lengths,
                                  given.formats, BINARY);
    if (postgres_check(self->connection, self->result, err))
        return true;
    postgres_reset(self);
    return false;
}

bool postgres_step(void *statement, bool *has_row, struct error *err)
{
    struct statement *self = statement;
    if (self->is_streaming) {
        PQclear(self->result);
        self->result = PQgetResult(self->connection);
        self->row = -1;
        if (!postgres_check(self->connection, self->result, err))
            return false;
    }
    *has_row = ++self->row < PQntuples(self->result);
    return true;
}

static int64_t read_integer(struct bytes bytes)
{
    uint64_t value = bytes.data[0] > INT8_MAX ? UINT64_MAX : 0;
    for (size_t i = 0; i < bytes.len; i++)
        value = value << CHAR_BIT | bytes.data[i];
    return (int64_t)value;
}

/* The whole part of a numeric, which is what SUM gives: four 16-bit fields, then digits in base 10000. */
static int64_t read_numeric(struct bytes bytes)
{
    enum {
        WEIGHT_AT = 2,
        SIGN_AT = 4,
        DIGITS_AT = 8,
        BASE = 10000
    };
    int64_t weight = read_integer(bytes_slice(bytes, WEIGHT_AT, 2));
    uint64_t value = 0;
    for (int64_t i = 0; i <= weight; i++)
        value = value * BASE + bytes_big_endian(bytes_slice(bytes, DIGITS_AT + 2 * (size_t)i, 2));
    return (int64_t)(bytes.data[SIGN_AT] ? -value : value);
}

struct db_value postgres_column(void *statement, size_t index)
{
    const struct statement *self = statement;
    int column = (int)index;
    if (PQgetisnull(self->result, self->row, column))
        return (struct db_value){ .is_null = true };
    struct bytes bytes = { (const uint8_t *)PQgetvalue(self->result, self->row, column),
                           (size_t)PQgetlength(self->result, self->row, column) };
    switch (PQftype(self->result, column)) {
    case OID_BOOL:
    case OID_INT2:
    case OID_INT4:
    case OID_INT8:
        return db_integer(read_integer(bytes));
    case OID_NUMERIC:
        return db_integer(read_numeric(bytes));
    case OID_BYTEA:
        return db_blob(bytes);
    default:
        return (struct db_value){ .type = DB_TEXT, .bytes = bytes };
    }
}

size_t postgres_count_changes(void *statement)
{
    const struct statement *self = statement;
    int64_t count = 0;
    decimal_parse(bytes_of(PQcmdTuples(self->result)), &count);
    return (size_t)count;
}

void postgres_reset(void *statement)
{
    struct statement *self = statement;
    do
        PQclear(self->result);
    while (self->is_streaming && (self->result = PQgetResult(self->connection)));
    self->result = NULL;
    self->is_streaming = false;
}
