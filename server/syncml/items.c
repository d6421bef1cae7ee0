/* A handset's Sync: its additions, replacements and deletions, and large objects in chunks. */
#include <stdlib.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/base64.h"
#include "server/syncml/elements.h"
#include "sync/handset/links.h"
#include "sync/handset/receive.h"

/* In base 36, the four characters that the strictest MaxGUIDSize allows are enough for 1.6 million. */
static const char id_digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";
enum {
    ID_BASE = sizeof id_digits - 1,
    ID_MAX_LEN = 13, /* of 63 bits */
};

const char *items_server_id(struct arena *mem, int64_t number)
{
    char *id = ARENA_NEW(mem, char, ID_MAX_LEN + 1) + ID_MAX_LEN;
    for (; number > 0; number /= ID_BASE)
        *--id = id_digits[number % ID_BASE];
    return id;
}

int64_t items_number_of(const char *server_id)
{
    char *end;
    long long number = strtoll(server_id, &end, ID_BASE);
    return *end ? 0 : number;
}

/* Meta-information may stand in the item or in its command. */
static const struct xml *find_meta(const struct xml *command, const struct xml *item, const char *name)
{
    const struct xml *own = xml_child(xml_find(item, "Meta"), NULL, name);
    return own ? own : xml_child(xml_find(command, "Meta"), NULL, name);
}

static void forget_chunks(struct handset_session *session)
{
    session->chunk_luid = NULL;
    session->chunks = (struct bytes){ 0 };
}

void items_abandon_chunks(struct exchange *exchange)
{
    struct handset_session *session = &exchange->sync.session;
    if (session->chunk_luid)
        xml_append(exchange->commands,
                   element_alert(exchange, ALERT_NO_END_OF_DATA, session->chunk_luid, session->store));
    forget_chunks(session);
}

/* Joins the chunks of a large object as bytes, since one may end inside a character. STATUS_OK once `vcard`
 * is whole. */
static enum status gather(struct exchange *exchange, const struct xml *command, const struct xml *item,
                          struct handset_item *change)
{
    struct handset_session *session = &exchange->sync.session;
    bool has_more = xml_child(item, NULL, "MoreData") != NULL;
    if (!session->chunk_luid && !has_more)
        return STATUS_OK;
    if (!session->chunk_luid && !xml_number(find_meta(command, item, "Size"), &session->chunk_total))
        return STATUS_SIZE_REQUIRED;
    struct buffer joined = { .mem = exchange->mem };
    buffer_add(&joined, session->chunks);
    buffer_add(&joined, change->vcard);
    forget_chunks(session);
    if (session->chunk_total > CONTACT_SIZE_LIMIT || joined.len > CONTACT_SIZE_LIMIT)
        return STATUS_SIZE_TOO_LARGE;
    if (has_more) {
        session->chunk_luid = change->luid;
        session->chunks = buffer_bytes(&joined);
        return STATUS_CHUNK_ACCEPTED;
    }
    change->vcard = buffer_bytes(&joined);
    bool is_whole = joined.len == session->chunk_total || exchange->abilities.quirks->misstates_sizes;
    return is_whole ? STATUS_OK : STATUS_SIZE_MISMATCH;
}

/* For a failure that is one item's alone; otherwise 0. */
static enum status status_of(const struct error *err)
{
    if (err->kind == ERROR_MALFORMED || err->kind == ERROR_UNSUPPORTED)
        return STATUS_UNSUPPORTED_TYPE;
    if (err->kind == ERROR_TOO_LARGE)
        return STATUS_TOO_LARGE;
    return err->kind == ERROR_FORBIDDEN ? STATUS_FORBIDDEN : 0;
}

/* These two give 0 if the store has failed. */

static enum status put_item(struct exchange *exchange, const struct xml *command, const struct xml *item,
                            const char *luid, struct error *err)
{
    const struct xml *data = xml_child(item, NULL, "Data");
    struct handset_item change = { luid, data ? data->text : (struct bytes){ 0 },
                                   xml_is(command, NULL, "Add") };
    enum status status = gather(exchange, command, item, &change);
    if (status != STATUS_OK)
        return status;
    if (strcmp(xml_text(exchange->mem, find_meta(command, item, "Format")), "b64") == 0)
        base64_decode(exchange->mem, change.vcard, &change.vcard);
    if (ascii_trim(change.vcard).len == 0) /* Series 40 sends such, and gives up at an error */
        return STATUS_OK;
    bool is_added = false;
    if (!handset_receive(&exchange->sync, &change, &is_added, err))
        return status_of(err);
    return is_added ? STATUS_ADDED : STATUS_OK;
}

/* A soft deletion only frees the handset's memory. */
static enum status delete_item(struct exchange *exchange, const struct xml *command, const char *luid,
                               struct error *err)
{
    bool is_known = true;
    if (!xml_child(command, NULL, "SftDel") &&
        !handset_receive_deletion(&exchange->sync, luid, &is_known, err))
        return 0;
    return is_known ? STATUS_OK : STATUS_NOT_DELETED;
}

static bool run_item(struct exchange *exchange, const struct xml *command, const struct xml *item,
                     struct error *err)
{
    const char *luid = element_text(exchange, item, "Source/LocURI");
    const char *unfinished = exchange->sync.session.chunk_luid;
    bool is_deletion = xml_is(command, NULL, "Delete");
    if (unfinished && (is_deletion || strcmp(unfinished, luid) != 0))
        items_abandon_chunks(exchange);
    enum status status = STATUS_INCOMPLETE;
    if (*luid)
        status = is_deletion ? delete_item(exchange, command, luid, err)
                             : put_item(exchange, command, item, luid, err);
    if (!status)
        return false;
    element_reply(exchange, command, item, status);
    return true;
}

static bool run_change(struct exchange *exchange, const struct xml *command, struct error *err)
{
    static const char *const changes[] = { "Add", "Replace", "Delete", NULL };
    enum handset_mode mode = exchange->sync.session.mode;
    const struct xml *item = xml_child(command, NULL, "Item");
    enum status refusal = 0;
    if (!ascii_is_among(command->name, changes))
        refusal = STATUS_NOT_SUPPORTED;
    else if (mode == HANDSET_ONE_WAY_FROM_SERVER || mode == HANDSET_REFRESH_FROM_SERVER)
        refusal = STATUS_NOT_ALLOWED;
    else if (!item)
        refusal = STATUS_INCOMPLETE;
    if (refusal)
        element_reply_to_all(exchange, command, refusal);
    for (; item && !refusal; item = xml_next_alike(item))
        if (!run_item(exchange, command, item, err))
            return false;
    return true;
}

static enum status admit(const struct exchange *exchange, const struct xml *sync)
{
    const struct handset_session *session = &exchange->sync.session;
    if (!session->mode || strcmp(element_text(exchange, sync, "Source/LocURI"), session->handset_store) != 0)
        return STATUS_NOT_FOUND;
    if (exchange->has_refused_mode)
        return STATUS_SLOW_SYNC_NEEDED;
    return session->phase <= HANDSET_RECEIVING ? STATUS_OK : STATUS_NOT_ALLOWED;
}

bool items_run_sync(struct exchange *exchange, const struct xml *sync, struct error *err)
{
    struct handset_session *session = &exchange->sync.session;
    enum status status = admit(exchange, sync);
    if (status != STATUS_OK) {
        element_reply_to_all(exchange, sync, status);
        return true;
    }
    exchange_learn_abilities(exchange);
    if (session->phase != HANDSET_RECEIVING && !handset_survey(&exchange->sync, err))
        return false;
    session->phase = HANDSET_RECEIVING;
    element_reply(exchange, sync, sync, STATUS_OK);
    for (const struct xml *command = sync->first; command; command = command->next)
        if (xml_child(command, NULL, "CmdID") && !run_change(exchange, command, err))
            return false;
    return true;
}
