#include "server/rest/page.h"

#include <inttypes.h>

#include "base/hex.h"
#include "codec/text/decimal.h"
#include "codec/text/utf8.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"

/* A cursor is a key in hex: safe in a URL as it stands, and no invitation to build one. */
static bool read_cursor(struct page *page, const char *cursor, struct error *err)
{
    struct bytes key;
    if (!hex_decode(page->request->mem, bytes_of(cursor), &key) || !utf8_is_clean(key))
        return error_in_field(err, "cursor", "\"cursor\" must be the \"next\" of the page before");
    page->after = arena_text(page->request->mem, key);
    decimal_take(&key, &page->after_id);
    return true;
}

bool page_open(struct http_request *request, struct page *page, struct error *err)
{
    int64_t limit = PAGE_DEFAULT_LIMIT;
    if (!query_number(request, "limit", &limit, err) || limit < 1 || limit > PAGE_MAX_LIMIT)
        return error_in_field(err, "limit", "\"limit\" must be a number from 1 to %d", PAGE_MAX_LIMIT);
    *page = (struct page){ .request = request, .fetch = (size_t)limit + 1 };
    const char *cursor = http_query(request, "cursor");
    return !cursor || *cursor == '\0' || read_cursor(page, cursor, err);
}

void page_add(struct page *page, const char *key, json_t *document)
{
    *LIST_PUSH(page->request->mem, &page->added) = (struct page_item){ key, document };
}

void page_add_by_id(struct page *page, int64_t id, json_t *document)
{
    page_add(page, arena_printf(page->request->mem, "%" PRId64, id), document);
}

static void release_items(struct page *page)
{
    LIST_FOR_EACH (struct page_item, item, &page->added)
        json_decref(item->document);
}

bool page_reply(struct page *page)
{
    size_t shown = size_min(page->added.count, page->fetch - 1);
    const char *key = shown < page->added.count ? page->added.items[shown - 1].key : page->resume;
    const char *next = key ? hex_encode(page->request->mem, bytes_of(key)) : NULL;
    json_t *items = json_array();
    for (size_t i = 0; i < shown; i++)
        json_array_append(items, page->added.items[i].document);
    release_items(page);
    return reply_json(page->request, 200, json_pack("{s:o, s:s?}", "items", items, "next", next));
}

bool page_abandon(struct page *page)
{
    release_items(page);
    return false;
}
