/* Cursor pagination: ?limit=N&cursor=C gives {"items": [...], "next": C or null}.
 *
 * List `page.fetch` items after `page.after` or `page.after_id`, and add each with its key. The one too many
 * is left out, and shows that there is a next page. */
#pragma once

#include <jansson.h>

#include "server/http/http.h"

enum {
    PAGE_DEFAULT_LIMIT = 100,
    PAGE_MAX_LIMIT = 1000,
};

struct page_item {
    const char *key;
    json_t *document;
};

struct page {
    struct http_request *request;
    size_t fetch;
    const char *after;  /* the key of the last item that was seen, or NULL */
    int64_t after_id;   /* the same as a number, or 0 */
    const char *resume; /* a list that stops short of its end sets this to a key to go on after */
    struct LIST_OF(struct page_item) added;
};

bool page_open(struct http_request *request, struct page *page, struct error *err);

/* Each takes the reference. Once an item has been added, end with page_reply or page_abandon. */
void page_add(struct page *page, const char *key, json_t *document);
void page_add_by_id(struct page *page, int64_t id, json_t *document);

/* They give true and false, so that they can end a handler. */
bool page_reply(struct page *page);
bool page_abandon(struct page *page);
