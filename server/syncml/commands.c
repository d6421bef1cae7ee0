/* The commands that stand directly in a SyncBody. */
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/xml/xml.h"
#include "server/syncml/elements.h"
#include "sync/handset/send.h"

static bool is_mode(size_t code)
{
    return (code >= HANDSET_TWO_WAY && code <= HANDSET_REFRESH_FROM_SERVER) || code == ALERT_RESUME;
}

bool commands_begin_a_sync(const struct xml *body)
{
    for (const struct xml *alert = xml_child(body, NULL, "Alert"); alert; alert = xml_next_alike(alert))
        if (is_mode(element_number(alert, "Data")))
            return true;
    return false;
}

/* A login opens one book, so any name that means contacts will do: phones come with many. */
static bool names_contacts(const char *uri)
{
    static const char *const words[] = { "contact", "card", "address", "phonebook", "pb.vcf" };
    struct bytes rest = bytes_of(uri), path = ascii_take_until(&rest, '?');
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (ascii_contains(path, words[i]))
            return true;
    return false;
}

/* A broken session is not taken up where it stopped. Repeating it is harmless, so a two-way sync follows. */
static enum status choose_mode(struct exchange *exchange, size_t code, const char *last_anchor)
{
    enum handset_mode *mode = &exchange->sync.session.mode;
    *mode = code == ALERT_RESUME ? HANDSET_TWO_WAY : (enum handset_mode)code;
    if (handset_mode_is_whole(*mode) || handset_anchor_holds(&exchange->sync, last_anchor))
        return code == ALERT_RESUME ? STATUS_CANNOT_RESUME : STATUS_OK;
    *mode = HANDSET_SLOW;
    exchange->has_refused_mode = true;
    return STATUS_SLOW_SYNC_NEEDED;
}

static void alert_back(struct exchange *exchange)
{
    const struct handset_sync *sync = &exchange->sync;
    struct xml *alert =
        element_alert(exchange, sync->session.mode, sync->session.handset_store, sync->session.store);
    struct xml *anchor =
        element_add_metinf(exchange, xml_add(exchange->mem, alert->last, "Meta"), "Anchor", NULL);
    if (sync->handset.server_anchor)
        xml_add_text(exchange->mem, anchor, "Last", sync->handset.server_anchor);
    xml_add_text(exchange->mem, anchor, "Next", handset_server_anchor(sync));
    xml_append(exchange->commands, alert);
}

static void note_object_size(struct exchange *exchange, const struct xml *item)
{
    size_t size = element_number(item, "Meta/MaxObjSize");
    exchange->sync.handset.max_object_size =
        size ? size : element_number(exchange->header, "Meta/MaxObjSize");
}

static void begin_sync(struct exchange *exchange, const struct xml *alert, const struct xml *item)
{
    struct handset_session *session = &exchange->sync.session;
    const char *source = element_text(exchange, item, "Source/LocURI");
    const char *target = element_text(exchange, item, "Target/LocURI");
    if (!*target) /* as the Sony Ericsson C510 leaves it */
        target = source;
    bool is_second_store = session->mode && strcmp(source, session->handset_store) != 0;
    if (!names_contacts(target) || is_second_store) {
        element_reply(exchange, alert, item, STATUS_NOT_FOUND);
        return;
    }
    if (session->phase > HANDSET_OPENED) {
        element_reply(exchange, alert, item, STATUS_NOT_ALLOWED);
        return;
    }
    session->phase = HANDSET_OPENING;
    session->store = target;
    session->handset_store = source;
    session->anchor = element_text(exchange, item, "Meta/Anchor/Next");
    note_object_size(exchange, item);
    enum status code = choose_mode(exchange, element_number(alert, "Data"),
                                   element_text(exchange, item, "Meta/Anchor/Last"));
    struct xml *status = element_reply(exchange, alert, item, code);
    struct xml *data = xml_add(exchange->mem, xml_add(exchange->mem, status, "Item"), "Data");
    xml_add_text(exchange->mem, element_add_metinf(exchange, data, "Anchor", NULL), "Next", session->anchor);
    alert_back(exchange);
}

static bool run_alert(struct exchange *exchange, const struct xml *alert, struct error *err)
{
    (void)err;
    size_t code = element_number(alert, "Data");
    const struct xml *item = xml_child(alert, NULL, "Item");
    if (is_mode(code) && item) {
        begin_sync(exchange, alert, item);
        return true;
    }
    if (code == ALERT_SUSPEND)
        exchange->sync.session.phase = HANDSET_ENDING;
    bool is_known = code == ALERT_DISPLAY || (code >= ALERT_NEXT_MESSAGE && code <= ALERT_SUSPEND);
    enum status refusal = is_mode(code) ? STATUS_INCOMPLETE : STATUS_NOT_SUPPORTED;
    element_reply(exchange, alert, item, is_known ? STATUS_OK : refusal);
    return true;
}

/* A Put, or the Results of our Get. */
static bool take_devinf(struct exchange *exchange, const struct xml *command, struct error *err)
{
    (void)err;
    const struct xml *devinf = dialect_unwrap_devinf(exchange->mem, xml_find(command, "Item/Data"));
    if (devinf) {
        struct buffer text = { .mem = exchange->mem };
        xml_write(&text, devinf, "");
        exchange->sync.handset.devinf = buffer_bytes(&text);
    }
    element_reply(exchange, command, xml_find(command, "Item"), devinf ? STATUS_OK : STATUS_UNSUPPORTED_TYPE);
    return true;
}

/* Its Results wait for the end of the message, where an Alert may yet tell what our store is called. */
static bool run_get(struct exchange *exchange, const struct xml *get, struct error *err)
{
    (void)err;
    bool is_devinf = ascii_contains(bytes_of(element_text(exchange, get, "Item/Target/LocURI")), "devinf");
    if (is_devinf)
        exchange->devinf_request = get;
    element_reply(exchange, get, xml_find(get, "Item"), is_devinf ? STATUS_OK : STATUS_NOT_FOUND);
    return true;
}

static bool run_map(struct exchange *exchange, const struct xml *map, struct error *err)
{
    const char *target = element_text(exchange, map, "Target/LocURI");
    bool is_ours = names_contacts(*target ? target : element_text(exchange, map, "Source/LocURI"));
    for (const struct xml *item = xml_child(map, NULL, "MapItem"); item && is_ours;
         item = xml_next_alike(item)) {
        int64_t number = items_number_of(element_text(exchange, item, "Target/LocURI"));
        const char *luid = element_text(exchange, item, "Source/LocURI");
        if (*luid && !handset_map(&exchange->sync, number, luid, err))
            return false;
    }
    element_reply(exchange, map, map, is_ours ? STATUS_OK : STATUS_NOT_FOUND);
    return true;
}

/* A change that the handset refuses, say for lack of room, stays due. */
static bool take_change_status(struct exchange *exchange, const struct xml *status, size_t code,
                               struct error *err)
{
    bool is_missing = code == STATUS_NOT_FOUND || code == STATUS_NOT_DELETED;
    bool is_made = code == STATUS_ALREADY_EXISTS || (code / 100 == 2 && code != STATUS_CHUNK_ACCEPTED);
    const char *offer = element_reference(exchange, element_text(exchange, status, "MsgRef"),
                                          element_number(status, "CmdRef"));
    return (!is_missing && !is_made) || handset_confirm(&exchange->sync, offer, is_missing, err);
}

static bool take_status(struct exchange *exchange, const struct xml *status, struct error *err)
{
    static const char *const changes[] = { "Add", "Replace", "Delete", NULL };
    static const char *const vital[] = { "SyncHdr", "Sync", NULL };
    struct handset_session *session = &exchange->sync.session;
    const char *command = element_text(exchange, status, "Cmd");
    size_t code = element_number(status, "Data");
    if (ascii_is_among(command, changes))
        return take_change_status(exchange, status, code, err);
    bool is_about_mode = strcmp(command, "Alert") == 0 && session->phase == HANDSET_OPENED;
    if (is_about_mode && code == STATUS_SLOW_SYNC_NEEDED)
        session->mode = HANDSET_SLOW;
    else if (code >= STATUS_BAD_REQUEST && ascii_is_among(command, vital))
        session->phase = HANDSET_ENDING;
    return true;
}

static const struct {
    const char *name;
    bool (*run)(struct exchange *exchange, const struct xml *command, struct error *err);
} handlers[] = {
    { "Status", take_status }, { "Alert", run_alert },     { "Put", take_devinf }, { "Results", take_devinf },
    { "Get", run_get },        { "Sync", items_run_sync }, { "Map", run_map },
};

static bool run_command(struct exchange *exchange, const struct xml *command, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(handlers); i++)
        if (xml_is(command, NULL, handlers[i].name))
            return handlers[i].run(exchange, command, err);
    if (xml_child(command, NULL, "CmdID"))
        element_reply_to_all(exchange, command, STATUS_NOT_SUPPORTED);
    return true;
}

static struct xml *devinf_results(const struct exchange *exchange, const struct xml *get)
{
    struct arena *mem = exchange->mem;
    const struct syncml_version *version = exchange->dialect.version;
    const char *store = exchange->sync.session.store ? exchange->sync.session.store : SYNCML_STORE;
    struct xml *results = element_new(exchange, "Results");
    xml_add_text(mem, results, "MsgRef", exchange->message_id);
    xml_add_text(mem, results, "CmdRef", element_text(exchange, get, "CmdID"));
    element_add_metinf(exchange, xml_add(mem, results, "Meta"), "Type",
                       dialect_devinf_type(exchange->dialect));
    struct xml *item = xml_add(mem, results, "Item");
    element_add_place(exchange, item, "Source", version->devinf_uri);
    dialect_wrap_devinf(mem, exchange->dialect, xml_add(mem, item, "Data"),
                        devinf_of_server(mem, version, store));
    return results;
}

bool commands_run(struct exchange *exchange, struct error *err)
{
    for (const struct xml *command = exchange->body->first; command; command = command->next)
        if (!run_command(exchange, command, err))
            return false;
    if (exchange->devinf_request) /* after the statuses, and before our Alert */
        xml_append(exchange->replies, devinf_results(exchange, exchange->devinf_request));
    return true;
}

void commands_refuse_all(struct exchange *exchange)
{
    for (const struct xml *command = exchange->body->first; command; command = command->next)
        if (xml_child(command, NULL, "CmdID") && !xml_is(command, NULL, "Status"))
            element_reply_to_all(exchange, command, exchange->header_status);
}
