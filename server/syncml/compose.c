/* Filling a message up to the size that the handset takes. */
#include "codec/text/utf8.h"
#include "server/syncml/elements.h"
#include "sync/book/contacts.h"
#include "sync/handset/send.h"

enum {
    /* So many commands go out whatever their size, so that a session always gets on: the statuses of the
     * header and of an Alert 222, a Sync, and one change. */
    LEAST_COMMANDS = 4,
    LEAST_CHUNK = 256,
};

struct draft {
    struct exchange *exchange;
    struct xml *root, *body;
    size_t room, count; /* bytes that are left, and commands so far */
};

static struct xml *header(const struct exchange *exchange, const char *token)
{
    struct arena *mem = exchange->mem;
    const struct syncml_version *version = exchange->dialect.version;
    const char *called = element_text(exchange, exchange->header, "Target/LocURI");
    struct xml *header = element_new(exchange, "SyncHdr");
    xml_add_text(mem, header, "VerDTD", version->dtd);
    xml_add_text(mem, header, "VerProto", version->protocol);
    xml_add_text(mem, header, "SessionID", element_text(exchange, exchange->header, "SessionID"));
    xml_add_text(mem, header, "MsgID", exchange->message_id);
    element_add_place(exchange, header, "Target", exchange->device_id);
    element_add_place(exchange, header, "Source", *called ? called : exchange->url);
    if (token)
        xml_add_text(mem, header, "RespURI", arena_printf(mem, "%s?session=%s", exchange->url, token));
    struct xml *meta = xml_add(mem, header, "Meta");
    element_add_metinf(exchange, meta, "MaxMsgSize", arena_printf(mem, "%d", SYNCML_MAX_MESSAGE_SIZE));
    if (version->has_large_objects)
        element_add_metinf(exchange, meta, "MaxObjSize", arena_printf(mem, "%d", CONTACT_SIZE_LIMIT));
    return header;
}

/* A copy with the next CmdID before its other children. */
static struct xml *numbered(const struct draft *draft, const struct xml *command)
{
    struct xml *copy = element_new(draft->exchange, command->name);
    xml_add_number(draft->exchange->mem, copy, "CmdID", draft->count + 1)->next = command->first;
    copy->last = command->last;
    return copy;
}

/* NULL if there is no room for it. */
static struct xml *add(struct draft *draft, struct xml *parent, const struct xml *command)
{
    struct xml *copy = numbered(draft, command);
    size_t size = dialect_measure(draft->exchange->dialect, copy);
    if (size > draft->room && draft->count >= LEAST_COMMANDS)
        return NULL;
    draft->room -= size_min(size, draft->room);
    draft->count++;
    return xml_append(parent, copy);
}

static struct draft begin(struct exchange *exchange, const char *token)
{
    struct draft draft = { exchange, element_new(exchange, "SyncML") };
    xml_append(draft.root, header(exchange, token));
    draft.body = xml_add(exchange->mem, draft.root, "SyncBody");
    xml_add(exchange->mem, draft.body, "Final");
    struct buffer empty = { .mem = exchange->mem };
    dialect_write(&empty, exchange->dialect, draft.root);
    draft.body->first = draft.body->last = NULL;
    size_t limit = exchange_message_limit(exchange);
    draft.room = limit - size_min(empty.len, limit);
    add(&draft, draft.body,
        element_status(exchange, exchange->header, exchange->header, exchange->header_status));
    return draft;
}

static void finish(struct draft *draft, bool is_final)
{
    if (is_final)
        xml_add(draft->exchange->mem, draft->body, "Final");
    dialect_write(draft->exchange->out, draft->exchange->dialect, draft->root);
}

/* What does not fit is appended to `left`, and so is everything after it. */
static void add_all(struct draft *draft, const struct xml *queue, struct xml *left)
{
    for (const struct xml *command = queue->first; command; command = command->next)
        if (left->first || !add(draft, draft->body, command))
            element_append_copy(draft->exchange, left, command);
}

void compose_refusal(struct exchange *exchange)
{
    struct draft draft = begin(exchange, NULL);
    add_all(&draft, exchange->replies, element_new(exchange, "SyncBody"));
    finish(&draft, true);
}

static struct xml *deletion(const struct exchange *exchange, const struct handset_link *link)
{
    struct xml *command = element_new(exchange, "Delete");
    element_add_place(exchange, xml_add(exchange->mem, command, "Item"), "Target", link->luid);
    return command;
}

/* An Add or a Replace with `len` bytes of the vCard, from where its last chunk ended. */
static struct xml *change(const struct exchange *exchange, const struct handset_link *link, size_t len)
{
    struct arena *mem = exchange->mem;
    size_t offset = exchange->sync.session.sent_len;
    bool has_more = offset + len < link->offered.len;
    struct xml *command = element_new(exchange, link->luid ? "Replace" : "Add");
    struct xml *meta = xml_add(mem, command, "Meta");
    element_add_metinf(exchange, meta, "Type", devinf_vcard_type(exchange->sync.limits.version));
    if (has_more && offset == 0)
        element_add_metinf(exchange, meta, "Size", arena_printf(mem, "%zu", link->offered.len));
    struct xml *item = xml_add(mem, command, "Item");
    element_add_place(exchange, item, link->luid ? "Target" : "Source",
                      link->luid ? link->luid : items_server_id(mem, link->number));
    struct xml *data = xml_add(mem, item, "Data");
    data->text = bytes_slice(link->offered, offset, len);
    data->is_opaque = true;
    if (has_more)
        xml_add(mem, item, "MoreData");
    return command;
}

/* How much of the vCard to send now. Only one that would not fit an empty message either is cut: between
 * characters, and not inside a CRLF, which the handset's XML reader would count differently. */
static size_t portion(const struct draft *draft, const struct handset_link *link)
{
    const struct exchange *exchange = draft->exchange;
    struct bytes rest = bytes_slice(link->offered, exchange->sync.session.sent_len, link->offered.len);
    if (!exchange->abilities.takes_large_objects || link->offered.len <= exchange_item_limit(exchange))
        return rest.len;
    for (size_t len = rest.len;;) {
        size_t size = dialect_measure(exchange->dialect, numbered(draft, change(exchange, link, len)));
        if (size <= draft->room || len <= LEAST_CHUNK)
            return len;
        size_t excess = size - draft->room;
        len = utf8_prefix(rest, len > excess + LEAST_CHUNK ? len - excess : LEAST_CHUNK).len;
        len -= rest.data[len - 1] == '\r';
    }
}

/* Sets *is_sent unless the message is full, or ends in a chunk. */
static bool add_change(struct draft *draft, struct xml *sync, struct handset_link *link, bool *is_sent,
                       struct error *err)
{
    struct exchange *exchange = draft->exchange;
    struct handset_session *session = &exchange->sync.session;
    size_t len = portion(draft, link);
    *is_sent = false;
    if (!add(draft, sync, link->offered.len > 0 ? change(exchange, link, len) : deletion(exchange, link)))
        return true;
    session->sent_len += len;
    *is_sent = session->sent_len == link->offered.len;
    const char *offer = *is_sent ? element_reference(exchange, exchange->message_id, draft->count) : NULL;
    return handset_offer(&exchange->sync, link, offer, err);
}

static bool add_sync(struct draft *draft, bool *is_complete, struct error *err)
{
    struct exchange *exchange = draft->exchange;
    const struct handset_session *session = &exchange->sync.session;
    struct xml *empty = element_new(exchange, "Sync");
    element_add_place(exchange, empty, "Target", session->handset_store);
    element_add_place(exchange, empty, "Source", session->store);
    struct xml *sync = add(draft, draft->body, empty);
    *is_complete = sync && (session->mode == HANDSET_ONE_WAY_FROM_CLIENT ||
                            session->mode == HANDSET_REFRESH_FROM_CLIENT);
    size_t most =
        exchange->abilities.quirks->max_changes ? exchange->abilities.quirks->max_changes : SIZE_MAX;
    bool has_room = sync != NULL;
    for (size_t count = 0; has_room && !*is_complete && count < most; count++) {
        struct handset_link link;
        if (!handset_next_change(&exchange->sync, &link, err))
            return false;
        *is_complete = !link.number;
        if (link.number && !add_change(draft, sync, &link, &has_room, err))
            return false;
    }
    return true;
}

static void keep_backlog(struct exchange *exchange, const struct xml *left)
{
    struct buffer backlog = { .mem = exchange->mem };
    if (left->first)
        dialect_write(&backlog, exchange->dialect, left);
    exchange->sync.session.backlog = buffer_bytes(&backlog);
}

bool compose_answer(struct exchange *exchange, bool *is_final, struct error *err)
{
    const struct handset_session *session = &exchange->sync.session;
    struct draft draft = begin(exchange, session->token);
    struct xml *left = element_new(exchange, "SyncBody");
    add_all(&draft, exchange->replies, left);
    add_all(&draft, exchange->commands, left);
    keep_backlog(exchange, left);
    *is_final = session->owes_package && !left->first;
    if (*is_final && session->phase == HANDSET_SENDING && !add_sync(&draft, is_final, err))
        return false;
    if (!session->owes_package && draft.count == 1)
        add(&draft, draft.body,
            element_alert(exchange, ALERT_NEXT_MESSAGE, exchange->device_id, exchange->url));
    finish(&draft, *is_final);
    return true;
}
