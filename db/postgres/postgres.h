/* What the parts of the PostgreSQL driver share. */
#pragma once

#include <libpq-fe.h>

#include "db/driver.h"

/* A connection with our settings. An unreachable server is ERROR_BUSY. */
bool postgres_connect(const char *url, PGconn **connection, struct error *err);

/* Whether `result`, which may be NULL, is a success. */
bool postgres_check(PGconn *connection, const PGresult *result, struct error *err);

/* Statements without parameters, as they are. */
bool postgres_run(PGconn *connection, const char *statements, struct error *err);

/* The members of struct db_driver that have these names. */
bool postgres_prepare(void *connection, struct db_sql sql, void **statement, struct error *err);
void postgres_discard(void *statement);
bool postgres_start(void *statement, struct db_sql sql, struct error *err);
bool postgres_step(void *statement, bool *has_row, struct error *err);
struct db_value postgres_column(void *statement, size_t index);
size_t postgres_count_changes(void *statement);
void postgres_reset(void *statement);

bool postgres_announce(void *connection, unsigned topics, struct error *err);
void *postgres_start_listening(const char *location, struct db_bell *bell);
void postgres_stop_listening(void *self);
