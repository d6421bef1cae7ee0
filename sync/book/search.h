/* Finding contacts by what people remember of them. Each word of the query must be part of a name, nickname,
 * organisation, title, address, e-mail address, URI, group or note, whatever its case and accents; or its
 * digits part of a number, however that is spaced and with or without its leading zero. */
#pragma once

#include "codec/vcard/vcard.h"
#include "sync/book/contacts.h"

enum {
    SEARCH_QUERY_LIMIT = 200
};

struct search_word {
    const char *key;
    const char *digits; /* NULL unless the word could be part of a number */
};

struct search LIST_OF(struct search_word);

/* A query without words matches everything. Errors name the field "q". */
bool search_parse(struct arena *mem, const char *query, struct search *search, struct error *err);

bool search_matches(const struct search *search, const struct vcard *card);

/* contacts_list, of those that match. */
bool search_book(struct arena *mem, struct db *db, const struct book *book, const struct search *search,
                 int64_t after_id, size_t limit, struct contacts *found, struct error *err);
