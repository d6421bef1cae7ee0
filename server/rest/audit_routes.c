/* The audit log, for administrators. */
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "sync/fleet/audit.h"

static json_t *entry_document(struct arena *mem, const struct audit_entry *entry)
{
    return OBJECT_OF({ "id", json_integer(entry->id) }, { "time", json_of_time(mem, entry->time) },
                     { "who", json_of_text(mem, entry->who) }, { "action", json_string(entry->action) },
                     { "subject", json_of_text(mem, entry->subject) },
                     { "detail", json_of_text(mem, entry->detail) });
}

static bool list_entries(struct http_request *request, struct error *err)
{
    struct page page;
    struct audit_entries entries = { 0 };
    if (!page_open(request, &page, err))
        return false;
    struct audit_filter filter = { .who = http_query(request, "who"),
                                   .action = http_query(request, "action"),
                                   .subject = http_query(request, "subject"),
                                   .before = page.after_id,
                                   .limit = page.fetch };
    if (!audit_list(request->mem, request->db, &request->who, &filter, &entries, err))
        return false;
    LIST_FOR_EACH (const struct audit_entry, entry, &entries)
        page_add_by_id(&page, entry->id, entry_document(request->mem, entry));
    return page_reply(&page);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/audit", PERMISSION_ADMIN, list_entries },
};

const struct http_routes audit_routes = { rows, COUNT_OF(rows) };
