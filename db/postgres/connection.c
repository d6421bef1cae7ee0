/* Connecting to PostgreSQL, and its errors in our terms. */
#include <string.h>

#include "db/postgres/postgres.h"

/* By SQLSTATE, or by the class that it starts with. */
static const struct {
    const char *state;
    enum error_kind kind;
} error_kinds[] = {
    { "08", ERROR_BUSY },      /* connection exception */
    { "22", ERROR_MALFORMED }, /* data exception */
    { "23", ERROR_CONFLICT },  /* integrity constraint violation */
    { "25", ERROR_BUSY },      /* invalid transaction state, such as on a standby */
    { "40", ERROR_BUSY },      /* transaction rollback */
    { "53100", ERROR_FULL },   /* disk full */
    { "53", ERROR_BUSY },      /* insufficient resources */
    { "54", ERROR_TOO_LARGE }, /* program limit exceeded */
    { "55P03", ERROR_BUSY },   /* lock not available */
    { "57", ERROR_BUSY },      /* operator intervention */
};

static const char session_settings[] =
    /* A node that hangs in a transaction must not hold up the others for ever. */
    "SET lock_timeout = '10s'; SET idle_in_transaction_session_timeout = '60s';"
    /* Every query has its index. A scan that was planned while a table was small would be kept all through
     * the import that makes it large. */
    "SET enable_seqscan = off; SET jit = off;"
    /* An answer of ours promises that the write is on disk, whatever the server's default. */
    "SELECT set_config('synchronous_commit', 'on', false) "
    "WHERE current_setting('synchronous_commit') = 'off'";

static bool away(PGconn *connection, struct error *err)
{
    const char *message = PQerrorMessage(connection);
    return error_set(err, ERROR_BUSY, "PostgreSQL is not available: %.*s", (int)strcspn(message, "\n"),
                     message);
}

bool postgres_check(PGconn *connection, const PGresult *result, struct error *err)
{
    ExecStatusType status = PQresultStatus(result);
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK || status == PGRES_SINGLE_TUPLE ||
        status == PGRES_EMPTY_QUERY)
        return true;
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (!state)
        return away(connection, err);
    enum error_kind kind = ERROR_IO;
    for (size_t i = 0; i < COUNT_OF(error_kinds) && kind == ERROR_IO; i++) {
        if (bytes_start_with(bytes_of(state), bytes_of(error_kinds[i].state)))
            kind = error_kinds[i].kind;
    }
    /* The primary message alone: the detail quotes rows. */
    return error_set(err, kind, "store: %s", PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY));
}

bool postgres_run(PGconn *connection, const char *statements, struct error *err)
{
    PGresult *result = PQexec(connection, statements);
    bool ok = postgres_check(connection, result, err);
    PQclear(result);
    return ok;
}

static void ignore_notice(void *self, const char *message)
{
    (void)self, (void)message;
}

/* libpq's own message would repeat the URL, password and all. */
static bool check_url(const char *url, struct error *err)
{
    PQconninfoOption *options = PQconninfoParse(url, NULL);
    bool is_valid = options != NULL;
    PQconninfoFree(options);
    return is_valid || error_set(err, ERROR_MALFORMED,
                                 "the database's URL is not like postgresql://USER@HOST:PORT/DATABASE");
}

bool postgres_connect(const char *url, PGconn **connection, struct error *err)
{
    /* The URL overrides what stands before it. A server that has vanished is noticed within 15 seconds. */
    const char *const names[] = { "application_name", "connect_timeout",
                                  "keepalives_idle",  "keepalives_interval",
                                  "tcp_user_timeout", "dbname",
                                  "client_encoding",  NULL };
    const char *const values[] = { "simbook", "5", "5", "2", "15000", url, "UTF8", NULL };
    if (!check_url(url, err))
        return false;
    PGconn *opened = memory_or_abort(PQconnectdbParams(names, values, true));
    PQsetNoticeProcessor(opened, ignore_notice, NULL);
    if (PQstatus(opened) == CONNECTION_OK ? postgres_run(opened, session_settings, err) : away(opened, err)) {
        *connection = opened;
        return true;
    }
    PQfinish(opened);
    return false;
}
