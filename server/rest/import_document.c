#include "server/rest/import_document.h"

#include "codec/json/build.h"
#include "server/rest/contact_document.h"

static json_t *remarks_document(struct arena *mem, const struct file_remarks *remarks)
{
    json_t *list = json_array();
    LIST_FOR_EACH (const struct file_remark, remark, remarks)
        json_array_append_new(list,
                              OBJECT_OF({ "line", remark->line ? json_of_count(remark->line) : json_null() },
                                        { "detail", json_of_text(mem, remark->text) }));
    return list;
}

static json_t *item_document(struct arena *mem, const struct import_item *item, bool is_dry_run)
{
    bool has_id = !is_dry_run || item->action != IMPORT_ADDED;
    return OBJECT_OF({ "line", item->line ? json_of_count(item->line) : json_null() },
                     { "id", has_id ? json_integer(item->contact_id) : json_null() },
                     { "name", json_of_text(mem, item->name) },
                     { "action", json_string(import_action_name(item->action)) },
                     { "card_name", json_of_text(mem, item->card_name) },
                     { "overflow", json_boolean(item->is_overflow) },
                     { "shortfalls", shortfalls_document(mem, &item->shortfalls) });
}

json_t *import_document(struct arena *mem, const struct import_report *report, bool is_dry_run)
{
    json_t *document = OBJECT_OF({ "dry_run", json_boolean(is_dry_run) }), *contacts = json_array();
    for (enum import_action action = 0; action < IMPORT_ACTIONS; action++)
        json_object_set_new(document, import_action_name(action), json_of_count(report->counts[action]));
    LIST_FOR_EACH (const struct import_item, item, &report->items)
        json_array_append_new(contacts, item_document(mem, item, is_dry_run));
    json_object_update_new(document, OBJECT_OF({ "contacts", contacts },
                                               { "rejections", remarks_document(mem, &report->rejections) },
                                               { "warnings", remarks_document(mem, &report->warnings) }));
    return document;
}
