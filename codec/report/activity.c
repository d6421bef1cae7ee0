#include "codec/report/activity.h"

#include "codec/csv/table.h"
#include "codec/report/plain.h"
#include "codec/report/values.h"
#include "codec/sim/calls.h"
#include "codec/sim/messages.h"

static const struct {
    const char *list;
    const char *const *columns;
} documents[] = {
    [ACTIVITY_CALLS] = { "calls", (const char *const[]){ "time", "kind", "name", "number", "seconds", "file",
                                                         "record", NULL } },
    [ACTIVITY_MESSAGES] = { "messages",
                            (const char *const[]){ "time", "status", "sender", "recipient", "text", "data",
                                                   "parts", "complete", "service_centre", "records", NULL } },
};

static json_t *call_json(struct arena *mem, const struct call *call)
{
    return OBJECT_OF({ "time", json_of_text(mem, timestamp_format(mem, &call->time)) },
                     { "kind", json_string(call_kind_name(call->kind)) },
                     { "name", json_of_text(mem, call->name) }, { "number", json_string(call->number) },
                     { "seconds", json_of_known(call->seconds) }, { "file", json_string(call->file) },
                     { "record", json_of_count(call->record) });
}

static json_t *calls_json(struct arena *mem, const struct snapshot *snapshot)
{
    struct call_log log = call_log_decode(mem, snapshot);
    json_t *calls = json_array();
    LIST_FOR_EACH (const struct call, call, &log.calls)
        json_array_append_new(calls, call_json(mem, call));
    return OBJECT_OF({ "incoming_seconds", json_of_known(log.incoming_seconds) },
                     { "outgoing_seconds", json_of_known(log.outgoing_seconds) }, { "calls", calls },
                     { "warnings", json_of_strings(&log.warnings) });
}

static json_t *message_json(struct arena *mem, const struct message *message)
{
    const struct sms *sms = &message->first;

    json_t *records = json_array();
    LIST_FOR_EACH (const size_t, record, &message->records)
        json_array_append_new(records, json_of_count(*record));
    return OBJECT_OF({ "time", json_of_text(mem, timestamp_format(mem, &sms->time)) },
                     { "status", json_string(sms_status_name(sms->status)) },
                     { "sender", json_of_text(mem, sms->is_outgoing ? NULL : sms->address) },
                     { "recipient", json_of_text(mem, sms->is_outgoing ? sms->address : NULL) },
                     { "text", json_string(message->text) }, { "data", json_of_hex(mem, message->data) },
                     { "parts", json_integer(sms->part_count) },
                     { "complete", json_boolean(message->records.count == sms->part_count) },
                     { "service_centre", json_string(sms->service_centre) }, { "records", records });
}

static json_t *messages_json(struct arena *mem, const struct snapshot *snapshot)
{
    struct inbox inbox = inbox_decode(mem, snapshot);
    json_t *messages = json_array();
    LIST_FOR_EACH (const struct message, message, &inbox.messages)
        json_array_append_new(messages, message_json(mem, message));
    return OBJECT_OF({ "capacity", json_of_count(inbox.capacity) }, { "used", json_of_count(inbox.used) },
                     { "messages", messages }, { "warnings", json_of_strings(&inbox.warnings) });
}

json_t *activity_json(struct arena *mem, const struct snapshot *snapshot, enum activity activity)
{
    return activity == ACTIVITY_CALLS ? calls_json(mem, snapshot) : messages_json(mem, snapshot);
}

size_t activity_count(const json_t *document, enum activity activity)
{
    return json_array_size(json_object_get(document, documents[activity].list));
}

struct bytes activity_csv(struct arena *mem, const json_t *document, enum activity activity)
{
    struct strings titles = { 0 };
    for (const char *const *column = documents[activity].columns; *column; column++)
        strings_add(mem, &titles, *column);
    struct buffer out = { .mem = mem };
    table_write_header(&out, &titles);
    const json_t *list = json_object_get(document, documents[activity].list);
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct strings cells = { 0 };
        LIST_FOR_EACH (const char *, title, &titles) {
            const json_t *value = json_object_get(json_array_get(list, i), *title);
            strings_add(mem, &cells, plain_value(mem, value));
        }
        table_write_row(&out, &cells);
    }
    return buffer_bytes(&out);
}
