/* The PostgreSQL driver, and all that its dialect has of its own. */
#include <poll.h>
#include <string.h>

#include "base/buffer.h"
#include "codec/text/ascii.h"
#include "db/postgres/postgres.h"

/* From the words of the schema files. The first that fits is taken. */
static const struct {
    const char *portable, *own;
} translations[] = {
    { "INTEGER PRIMARY KEY AUTOINCREMENT", "BIGSERIAL PRIMARY KEY" },
    { "INTEGER", "BIGINT" },
    { "BLOB", "BYTEA" },
    { "TEXT", "TEXT COLLATE \"C\"" }, /* by bytes, as SQLite sorts */
};

static bool is_word_character(char character)
{
    return ascii_is_letter(character) || character == '_';
}

/* Appends the next word or other character of `script`, and gives what follows it. */
static const char *translate_next(const char *script, struct buffer *out)
{
    for (size_t i = 0; i < COUNT_OF(translations); i++) {
        size_t len = strlen(translations[i].portable);
        if (strncmp(script, translations[i].portable, len) == 0 && !is_word_character(script[len])) {
            buffer_add_text(out, translations[i].own);
            return script + len;
        }
    }
    do
        buffer_add_byte(out, (uint8_t)*script++);
    while (is_word_character(script[-1]) && is_word_character(*script));
    return script;
}

static bool run_script(void *connection, const char *script, struct error *err)
{
    struct buffer own = { 0 };
    while (*script)
        script = translate_next(script, &own);
    bool ok = postgres_run(connection, buffer_text(&own), err);
    buffer_release(&own);
    return ok;
}

static bool connect_to(const char *location, void **connection, struct error *err)
{
    PGconn *opened = NULL;
    bool ok = postgres_connect(location, &opened, err);
    *connection = opened;
    return ok;
}

static void disconnect(void *connection)
{
    PQfinish(connection);
}

/* A server has nothing to say to an idle connection but goodbye. */
static bool is_alive(void *connection)
{
    return PQstatus(connection) == CONNECTION_OK &&
           poll(&(struct pollfd){ PQsocket(connection), POLLIN }, 1, 0) == 0;
}

static enum db_transaction_state transaction_state(void *connection)
{
    switch (PQtransactionStatus(connection)) {
    case PQTRANS_IDLE:
        return DB_OUTSIDE;
    case PQTRANS_INTRANS:
    case PQTRANS_ACTIVE:
        return DB_INSIDE;
    default:
        return DB_BROKEN;
    }
}

const struct db_driver db_postgres_driver = {
    /* Each later statement sees all that the writer before committed. The lock's first key spells "simb". */
    .begin_write = "BEGIN ISOLATION LEVEL READ COMMITTED;"
                   "SELECT pg_advisory_xact_lock(1936289122, hashtext(current_schema()))",
    .begin_read = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
    .list_tables = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()",
    .drop_options = "CASCADE",
    .get_last_id = "SELECT last_value FROM pg_sequences "
                   "WHERE schemaname = current_schema() AND sequencename = $1 || '_id_seq'",
    .set_last_id = "SELECT setval($1 || '_id_seq', $2)",
    .most_connections = 16,
    .connect = connect_to,
    .disconnect = disconnect,
    .is_alive = is_alive,
    .transaction_state = transaction_state,
    .run_script = run_script,
    .prepare = postgres_prepare,
    .discard = postgres_discard,
    .start = postgres_start,
    .step = postgres_step,
    .column = postgres_column,
    .count_changes = postgres_count_changes,
    .reset = postgres_reset,
    .announce = postgres_announce,
    .start_listening = postgres_start_listening,
    .stop_listening = postgres_stop_listening,
};
