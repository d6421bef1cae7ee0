/* One SyncML message and its answer. exchange.c runs it, in these steps:
 *
 *     credentials.c   who is it?
 *     commands.c      each command is carried out, and leaves its Status (items.c for those inside a Sync)
 *     compose.c       as much as the handset takes goes into the answer, and the rest waits in the session */
#pragma once

#include "server/syncml/devinf.h"
#include "sync/handset/session.h"

#define SYNCML_PATH "/syncml"
#define SYNCML_STORE "contacts"

enum {
    SYNCML_MAX_MESSAGE_SIZE = 512 * 1024, /* what we announce; twice as much is taken */
};

enum status {
    STATUS_OK = 200,
    STATUS_ADDED = 201,
    STATUS_NOT_DELETED = 211,
    STATUS_LOGGED_IN = 212,
    STATUS_CHUNK_ACCEPTED = 213,
    STATUS_BAD_REQUEST = 400,
    STATUS_WRONG_CREDENTIALS = 401,
    STATUS_FORBIDDEN = 403,
    STATUS_NOT_FOUND = 404,
    STATUS_NOT_ALLOWED = 405,
    STATUS_NOT_SUPPORTED = 406,
    STATUS_MISSING_CREDENTIALS = 407,
    STATUS_SIZE_REQUIRED = 411,
    STATUS_INCOMPLETE = 412,
    STATUS_TOO_LARGE = 413,
    STATUS_UNSUPPORTED_TYPE = 415,
    STATUS_SIZE_TOO_LARGE = 416,
    STATUS_ALREADY_EXISTS = 418,
    STATUS_SIZE_MISMATCH = 424,
    STATUS_UNAVAILABLE = 503,
    STATUS_WRONG_DTD_VERSION = 505,
    STATUS_SLOW_SYNC_NEEDED = 508,
    STATUS_CANNOT_RESUME = 509,
    STATUS_WRONG_PROTOCOL_VERSION = 513,
};

/* Beside those of enum handset_mode. */
enum alert {
    ALERT_DISPLAY = 100,
    ALERT_NEXT_MESSAGE = 222,
    ALERT_NO_END_OF_DATA = 223,
    ALERT_SUSPEND = 224,
    ALERT_RESUME = 225,
};

struct exchange {
    struct arena *mem;
    struct handset_sync sync;
    const char *url;     /* ours, as the client sees it */
    const char *address; /* the client's */

    struct dialect dialect;
    const struct xml *header, *body;
    const char *message_id; /* theirs, and so ours too */
    const char *device_id;
    size_t command_count; /* with their items */

    enum status header_status;
    const char *challenge_type, *nonce; /* for a Chal; each may be NULL */
    struct abilities abilities;

    /* What is to be sent, as children, which get their CmdID when they go out. */
    struct xml *replies;              /* Status and Results */
    struct xml *commands;             /* after those */
    const struct xml *devinf_request; /* the handset's Get, or NULL */
    bool has_refused_mode;            /* so changes in this very message do not count */
    struct buffer *out;
};

/* Answers `request` into exchange->out. The caller sets mem, sync.db, url, address and out. `token` is from
 * the RespURI, or NULL. It fails only if the request is no SyncML or the store fails; then nothing has
 * changed. */
bool exchange_run(struct exchange *exchange, struct bytes request, const char *token, struct error *err);

/* Works out `abilities` and sync.limits from what is known of the handset so far. */
void exchange_learn_abilities(struct exchange *exchange);

/* The size that an answer must keep within, and that of the largest vCard which fits into one. */
size_t exchange_message_limit(const struct exchange *exchange);
size_t exchange_item_limit(const struct exchange *exchange);

/* credentials.c: sets header_status and the challenge; with a status below 300, `sync` is open. */
bool credentials_check(struct exchange *exchange, struct error *err);

/* commands.c */
bool commands_run(struct exchange *exchange, struct error *err);
void commands_refuse_all(struct exchange *exchange);
bool commands_begin_a_sync(const struct xml *body);

/* items.c: a Sync, and all the changes in it. */
bool items_run_sync(struct exchange *exchange, const struct xml *sync, struct error *err);
void items_abandon_chunks(struct exchange *exchange);

/* The id under which a link's contact is added to a handset, and back; 0 if it is none of ours. */
const char *items_server_id(struct arena *mem, int64_t number);
int64_t items_number_of(const char *server_id);

/* compose.c: writes the answer. Sets *is_final if that closes our package. */
bool compose_answer(struct exchange *exchange, bool *is_final, struct error *err);
void compose_refusal(struct exchange *exchange);
