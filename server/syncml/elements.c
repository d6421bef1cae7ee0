#include "server/syncml/elements.h"

#include "codec/text/ascii.h"
#include "codec/text/base64.h"
#include "codec/text/utf8.h"

enum {
    TEXT_LIMIT = 512
};

const char *element_text(const struct exchange *exchange, const struct xml *from, const char *path)
{
    const struct xml *element = xml_find(from, path);
    if (!element)
        return "";
    return utf8_repair(exchange->mem, bytes_slice(ascii_trim(element->text), 0, TEXT_LIMIT));
}

size_t element_number(const struct xml *from, const char *path)
{
    size_t number = 0;
    xml_number(xml_find(from, path), &number);
    return number;
}

struct xml *element_new(const struct exchange *exchange, const char *name)
{
    return xml_new(exchange->mem, exchange->dialect.version->space, name);
}

void element_append_copy(const struct exchange *exchange, struct xml *parent, const struct xml *command)
{
    xml_add(exchange->mem, parent, command->name)->first = command->first;
}

void element_add_place(const struct exchange *exchange, struct xml *parent, const char *name, const char *uri)
{
    xml_add_text(exchange->mem, xml_add(exchange->mem, parent, name), "LocURI", uri);
}

struct xml *element_add_metinf(const struct exchange *exchange, struct xml *parent, const char *name,
                               const char *text)
{
    struct xml *child = xml_append(parent, xml_new(exchange->mem, SPACE_METINF, name));
    child->text = bytes_of(text);
    return child;
}

static void add_challenge(const struct exchange *exchange, struct xml *status)
{
    struct xml *meta = xml_add(exchange->mem, xml_add(exchange->mem, status, "Chal"), "Meta");
    element_add_metinf(exchange, meta, "Format", "b64");
    element_add_metinf(exchange, meta, "Type", exchange->challenge_type);
    if (exchange->nonce)
        element_add_metinf(exchange, meta, "NextNonce",
                           base64_encode(exchange->mem, bytes_of(exchange->nonce)));
}

struct xml *element_status(const struct exchange *exchange, const struct xml *command,
                           const struct xml *subject, enum status code)
{
    struct arena *mem = exchange->mem;
    bool is_header = command == exchange->header;
    const char *target = element_text(exchange, subject, "Target/LocURI");
    const char *source = element_text(exchange, subject, "Source/LocURI");
    struct xml *status = element_new(exchange, "Status");
    xml_add_text(mem, status, "MsgRef", exchange->message_id);
    xml_add_text(mem, status, "CmdRef", is_header ? "0" : element_text(exchange, command, "CmdID"));
    xml_add_text(mem, status, "Cmd", command->name);
    if (*target)
        xml_add_text(mem, status, "TargetRef", target);
    if (*source)
        xml_add_text(mem, status, "SourceRef", source);
    if (is_header && exchange->challenge_type)
        add_challenge(exchange, status);
    xml_add_number(mem, status, "Data", code);
    return status;
}

struct xml *element_reply(struct exchange *exchange, const struct xml *command, const struct xml *subject,
                          enum status code)
{
    struct xml *status = element_status(exchange, command, subject, code);
    if (!xml_child(command, NULL, "NoResp") && !xml_child(exchange->header, NULL, "NoResp"))
        xml_append(exchange->replies, status);
    return status;
}

void element_reply_to_all(struct exchange *exchange, const struct xml *command, enum status code)
{
    const struct xml *item = xml_child(command, NULL, "Item");
    if (!item)
        element_reply(exchange, command, command, code);
    for (; item; item = xml_next_alike(item))
        element_reply(exchange, command, item, code);
    for (const struct xml *inner = command->first; inner; inner = inner->next)
        if (xml_child(inner, NULL, "CmdID"))
            element_reply_to_all(exchange, inner, code);
}

struct xml *element_alert(const struct exchange *exchange, size_t code, const char *target,
                          const char *source)
{
    struct xml *alert = element_new(exchange, "Alert");
    xml_add_number(exchange->mem, alert, "Data", code);
    struct xml *item = xml_add(exchange->mem, alert, "Item");
    element_add_place(exchange, item, "Target", target);
    element_add_place(exchange, item, "Source", source);
    return alert;
}

const char *element_reference(const struct exchange *exchange, const char *message_id, size_t command_id)
{
    return arena_printf(exchange->mem, "%s/%zu", message_id, command_id);
}
