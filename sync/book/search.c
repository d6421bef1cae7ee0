#include "sync/book/search.h"

#include <stdlib.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

static const char *const searched_properties[] = {
    "FN", "N", "NICKNAME", "ORG", "TITLE", "ADR", "EMAIL", "IMPP", "CATEGORIES", "NOTE", NULL,
};

static void add_digits(struct buffer *out, const char *text)
{
    for (; *text; text++) {
        if (ascii_is_digit(*text))
            buffer_add_byte(out, (uint8_t)*text);
    }
}

/* Without leading zeros, so that 07700 and 00447700 both find +447700. */
static const char *digits_of(struct arena *mem, const char *word)
{
    struct buffer digits = { .mem = mem };
    if (word[strspn(word, "0123456789+-()./")] != '\0')
        return NULL;
    add_digits(&digits, word);
    const char *all = buffer_text(&digits);
    const char *significant = all + strspn(all, "0");
    if (*significant)
        return significant;
    return *all ? all : NULL;
}

bool search_parse(struct arena *mem, const char *query, struct search *search, struct error *err)
{
    if (bytes_of(query).len > SEARCH_QUERY_LIMIT)
        return error_in_field(err, "q", "a query has up to %d bytes", SEARCH_QUERY_LIMIT);
    *search = (struct search){ 0 };
    for (struct bytes rest = bytes_of(utf8_search_key(mem, query ? query : "")); rest.len > 0;) {
        const char *word = arena_text(mem, ascii_take_until(&rest, ' '));
        if (*word)
            *LIST_PUSH(mem, search) = (struct search_word){ word, digits_of(mem, word) };
    }
    return true;
}

bool search_matches(const struct search *search, const struct vcard *card)
{
    struct buffer text = { .mem = card->mem };
    struct buffer numbers = { .mem = card->mem };
    for (const struct vcard_property *property = card->first; property; property = property->next) {
        if (strcmp(property->name, "TEL") == 0) {
            add_digits(&numbers, vcard_text(property));
            buffer_add_byte(&numbers, ' ');
        } else if (ascii_is_among(property->name, searched_properties)) {
            buffer_add_text(&text, vcard_text(property));
            buffer_add_byte(&text, ' ');
        }
    }
    const char *key = utf8_search_key(card->mem, buffer_text(&text));
    LIST_FOR_EACH (const struct search_word, word, search) {
        if (!strstr(key, word->key) && !(word->digits && strstr(buffer_text(&numbers), word->digits)))
            return false;
    }
    return true;
}

struct sieve {
    struct arena *mem;
    const struct search *search;
    int64_t after_id;
    struct LIST_OF(int64_t) ids;
};

static bool sift(void *self, const struct contact *contact)
{
    struct sieve *sieve = self;
    struct arena scratch = { 0 };
    struct vcard *card = NULL;
    struct error unreadable;
    if (contact->id > sieve->after_id && vcard_parse(&scratch, contact->vcard, &card, &unreadable) &&
        search_matches(sieve->search, card))
        *LIST_PUSH(sieve->mem, &sieve->ids) = contact->id;
    arena_release(&scratch);
    return true;
}

static int compare_ids(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left;
    int64_t b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

/* Only the ids are kept at first, so that memory does not grow with the book. */
static bool find_matches(struct db *db, const struct book *book, struct sieve *sieve, size_t limit,
                         struct contacts *found, struct error *err)
{
    if (!contacts_each(db, book, &(struct contact_visitor){ sift, sieve, .wants_vcards = true }, err))
        return false;
    if (sieve->ids.count > 0)
        qsort(sieve->ids.items, sieve->ids.count, sizeof *sieve->ids.items, compare_ids);
    for (size_t i = 0; i < size_min(sieve->ids.count, limit); i++) {
        if (!contacts_get_by_id(sieve->mem, db, book, sieve->ids.items[i], LIST_PUSH(sieve->mem, found), err))
            return false;
    }
    return true;
}

bool search_book(struct arena *mem, struct db *db, const struct book *book, const struct search *search,
                 int64_t after_id, size_t limit, struct contacts *found, struct error *err)
{
    if (search->count == 0)
        return contacts_list(mem, db, book, after_id, limit, found, err);
    struct sieve sieve = { .mem = mem, .search = search, .after_id = after_id };
    return db_begin_read(db, err) && db_end(db, find_matches(db, book, &sieve, limit, found, err), err);
}
