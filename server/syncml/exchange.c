#include "server/syncml/exchange.h"

#include <string.h>

#include "base/log.h"
#include "codec/xml/xml.h"
#include "server/syncml/elements.h"
#include "sync/account/secret.h"
#include "sync/handset/links.h"
#include "sync/handset/receive.h"

enum {
    MAX_COMMANDS = 20000, /* in a message, with their items */
    MAX_PARTS = 1000,     /* of one command */
    MAX_REFUSED = 200,    /* commands that a stranger gets a Status for */
    MAX_BACKLOG = 4 * 1024 * 1024,
    DEFAULT_MESSAGE_SIZE = 64 * 1024,
    LEAST_MESSAGE_SIZE = 2048, /* less would not hold our header and a contact */
    /* What a message needs beside its one vCard: the header, two statuses, a Sync and an Add. */
    XML_OVERHEAD = 1500,
    WBXML_OVERHEAD = 600,
};

size_t exchange_message_limit(const struct exchange *exchange)
{
    size_t announced = exchange->sync.session.max_message_size;
    size_t limit = size_min(announced ? announced : DEFAULT_MESSAGE_SIZE, SYNCML_MAX_MESSAGE_SIZE);
    size_t percent = exchange->abilities.quirks->message_percent;
    if (percent > 0)
        limit = limit * percent / 100;
    return limit > LEAST_MESSAGE_SIZE ? limit : LEAST_MESSAGE_SIZE;
}

size_t exchange_item_limit(const struct exchange *exchange)
{
    return exchange_message_limit(exchange) - (exchange->dialect.is_wbxml ? WBXML_OVERHEAD : XML_OVERHEAD);
}

void exchange_learn_abilities(struct exchange *exchange)
{
    struct handset_sync *sync = &exchange->sync;
    const struct xml *devinf = NULL;
    struct error none_yet;
    xml_read_bytewise(exchange->mem, sync->handset.devinf, &devinf, &none_yet);
    struct abilities *abilities = &exchange->abilities;
    *abilities = devinf_read(exchange->mem, devinf, sync->session.mode ? sync->session.handset_store : "");
    abilities->takes_large_objects &= exchange->dialect.version->has_large_objects;
    sync->limits = abilities->limits;
    sync->limits.max_size = sync->handset.max_object_size;
    size_t item_limit = exchange_item_limit(exchange);
    if (!abilities->takes_large_objects && (sync->limits.max_size == 0 || sync->limits.max_size > item_limit))
        sync->limits.max_size = item_limit;
}

/* Each item makes us look through the header and through its command, so those two must be short. */
static bool count_commands(const struct xml *parent, size_t *count, struct error *err)
{
    size_t parts = 0;
    for (const struct xml *child = parent->first; child; child = child->next, parts++) {
        *count += xml_is(child, NULL, "Item") || xml_is(child, NULL, "CmdID");
        if (!count_commands(child, count, err))
            return false;
    }
    if (parts > MAX_PARTS && (xml_is(parent, NULL, "SyncHdr") || xml_child(parent, NULL, "Item")))
        return error_set(err, ERROR_TOO_LARGE, "a command or the header has more than %d parts", MAX_PARTS);
    if (*count > MAX_COMMANDS)
        return error_set(err, ERROR_TOO_LARGE, "a message has more than %d commands and items", MAX_COMMANDS);
    return true;
}

static bool read_message(struct exchange *exchange, struct bytes request, struct error *err)
{
    const struct xml *root;
    exchange->dialect = dialect_guess(request);
    if (!dialect_read(exchange->mem, exchange->dialect, request, &root, err))
        return false;
    exchange->header = xml_find(root, "SyncHdr");
    exchange->body = xml_find(root, "SyncBody");
    exchange->message_id = element_text(exchange, exchange->header, "MsgID");
    exchange->device_id = element_text(exchange, exchange->header, "Source/LocURI");
    if (!xml_is(root, NULL, "SyncML") || !exchange->body || !*exchange->message_id || !*exchange->device_id)
        return error_set(err, ERROR_MALFORMED, "a SyncML message needs a SyncBody, a MsgID and a Source");
    if (!count_commands(root, &exchange->command_count, err))
        return false;
    const struct syncml_version *version =
        dialect_version(element_text(exchange, exchange->header, "VerDTD"));
    if (!version) {
        exchange->header_status = STATUS_WRONG_DTD_VERSION;
        return true;
    }
    exchange->dialect.version = version;
    if (strcmp(element_text(exchange, exchange->header, "VerProto"), version->protocol) != 0)
        exchange->header_status = STATUS_WRONG_PROTOCOL_VERSION;
    return true;
}

static bool take_backlog(struct exchange *exchange, struct error *err)
{
    struct bytes backlog = exchange->sync.session.backlog;
    const struct xml *left;
    if (backlog.len == 0)
        return true;
    if (!dialect_read(exchange->mem, exchange->dialect, backlog, &left, err))
        return error_set(err, ERROR_MALFORMED, "a session cannot change its encoding");
    for (const struct xml *command = left->first; command; command = command->next)
        element_append_copy(
            exchange, xml_child(command, NULL, "CmdRef") ? exchange->replies : exchange->commands, command);
    if (backlog.len > MAX_BACKLOG)
        return error_set(err, ERROR_TOO_LARGE, "more than %d bytes of statuses wait to be fetched",
                         MAX_BACKLOG);
    return true;
}

static void ask_for_devinf(struct exchange *exchange)
{
    struct xml *get = element_new(exchange, "Get");
    element_add_metinf(exchange, xml_add(exchange->mem, get, "Meta"), "Type",
                       dialect_devinf_type(exchange->dialect));
    element_add_place(exchange, xml_add(exchange->mem, get, "Item"), "Target",
                      exchange->dialect.version->devinf_uri);
    xml_append(exchange->commands, get);
}

/* Symbian leaves out a Sync without changes. Where it had to send all that it holds, that is a failure. */
static bool do_without_sync(struct handset_sync *sync, struct error *err)
{
    bool has_failed = sync->session.mode == HANDSET_SLOW || sync->session.mode == HANDSET_REFRESH_FROM_CLIENT;
    sync->session.phase = has_failed ? HANDSET_ENDING : HANDSET_SENDING;
    return has_failed || handset_survey(sync, err);
}

/* The handset has closed its package. */
static bool close_package(struct exchange *exchange, struct error *err)
{
    struct handset_sync *sync = &exchange->sync;
    sync->session.owes_package = true;
    items_abandon_chunks(exchange);
    switch (sync->session.phase) {
    case HANDSET_OPENING:
        sync->session.phase = sync->session.mode ? HANDSET_OPENED : HANDSET_ENDING;
        if (sync->session.mode && sync->handset.devinf.len == 0)
            ask_for_devinf(exchange);
        return true;
    case HANDSET_OPENED:
        return do_without_sync(sync, err);
    case HANDSET_RECEIVING:
        sync->session.phase = HANDSET_SENDING;
        return handset_end_receiving(sync, err);
    case HANDSET_MAPPING:
        sync->session.phase = HANDSET_ENDING;
        log_info("SyncML: %s has synced book %s", sync->who.who, sync->book.public_id);
        return handset_succeed(sync, err);
    case HANDSET_SENDING:
    case HANDSET_ENDING:
        break;
    }
    return true;
}

static bool converse(struct exchange *exchange, struct error *err)
{
    struct handset_session *session = &exchange->sync.session;
    size_t announced = element_number(exchange->header, "Meta/MaxMsgSize");
    if (announced > 0)
        session->max_message_size = announced;
    if (!take_backlog(exchange, err) || !commands_run(exchange, err))
        return false;
    exchange_learn_abilities(exchange);
    /* While our package is open, some handsets put Final into each request for more of it. */
    bool closes_package = xml_child(exchange->body, NULL, "Final") && !session->owes_package;
    bool is_final;
    if ((closes_package && !close_package(exchange, err)) || !compose_answer(exchange, &is_final, err))
        return false;
    if (is_final && session->phase == HANDSET_SENDING)
        session->phase = HANDSET_MAPPING;
    session->owes_package &= !is_final;
    return true;
}

static void refuse(struct exchange *exchange)
{
    exchange->sync = (struct handset_sync){ .session.max_message_size =
                                                element_number(exchange->header, "Meta/MaxMsgSize") };
    exchange_learn_abilities(exchange);
    if (exchange->command_count <= MAX_REFUSED)
        commands_refuse_all(exchange);
    compose_refusal(exchange);
}

static bool is_of_session(const struct exchange *exchange)
{
    return strcmp(exchange->message_id, "1") != 0 &&
           strcmp(exchange->sync.session.name, element_text(exchange, exchange->header, "SessionID")) == 0;
}

static bool answer(struct exchange *exchange, const char *digest, const char *token, struct error *err)
{
    struct handset_session *session = &exchange->sync.session;
    bool is_resumed = handset_resume(&exchange->sync, digest, token, err);
    if (!is_resumed && err->kind != ERROR_UNAUTHENTICATED)
        return false;
    if (is_resumed && strcmp(session->request_digest, digest) == 0) { /* our answer was lost */
        buffer_add(exchange->out, session->response);
        return true;
    }
    if (is_resumed && is_of_session(exchange))
        exchange->header_status = STATUS_OK;
    else if (!credentials_check(exchange, err))
        return false;
    if (exchange->header_status >= STATUS_BAD_REQUEST) {
        refuse(exchange);
        return true;
    }
    if (!converse(exchange, err))
        return false;
    session->request_digest = digest;
    session->response = buffer_bytes(exchange->out);
    return handset_save(&exchange->sync, err);
}

bool exchange_run(struct exchange *exchange, struct bytes request, const char *token, struct error *err)
{
    struct arena *mem = exchange->sync.mem = exchange->mem;
    struct db *db = exchange->sync.db;
    if (!read_message(exchange, request, err))
        return false;
    exchange->replies = element_new(exchange, "SyncBody");
    exchange->commands = element_new(exchange, "SyncBody");
    if (exchange->header_status) {
        refuse(exchange);
        return true;
    }
    /* With the token in it, only who could send a request can have it answered again. */
    const char *digest = secret_digest(
        mem, bytes_of(arena_printf(mem, "%s %s", secret_digest(mem, request), token ? token : "")));
    return db_begin(db, err) && db_end(db, answer(exchange, digest, token, err), err);
}
