/* The messages of a phone, in XML or WBXML, which follows each RespURI. Every answer must be a document in
 * the phone's own dialect, and every contact that results a valid vCard. */
#include "server/syncml/exchange.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/store.h"

/* Gives the token for the next message. */
static const char *send_message(struct exchange *exchange, struct bytes message, const char *token)
{
    const struct xml *answer = NULL;
    struct error err = { 0 };
    if (!may_fail(exchange_run(exchange, message, token, &err), &err)) {
        must_succeed(err.kind == ERROR_MALFORMED || err.kind == ERROR_UNSUPPORTED ||
                         err.kind == ERROR_TOO_LARGE,
                     &err);
        return token;
    }
    must_succeed(dialect_read(exchange->mem, exchange->dialect, buffer_bytes(exchange->out), &answer, &err),
                 &err);
    assert(xml_find(answer, "SyncHdr/MsgID") && xml_find(answer, "SyncBody/Status"));
    return exchange->sync.session.token;
}

void fuzz(struct arena *mem, struct bytes input)
{
    static size_t input_count;
    const struct fuzz_store *store = store_begin();
    const char *address = arena_printf(mem, "%zu", ++input_count); /* or failed logins would add up */
    const char *token = NULL;
    while (input.len > 0) {
        struct buffer out = { .mem = mem };
        struct exchange exchange = { .mem = mem,
                                     .sync.db = store->db,
                                     .url = "http://host" SYNCML_PATH,
                                     .address = address,
                                     .out = &out };
        token = send_message(&exchange, draw_part(&input), token);
    }
    must_hold_valid_vcards(mem, store->db, &store->friends);
    store_undo(store);
}
