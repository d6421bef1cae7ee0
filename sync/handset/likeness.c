#include "sync/handset/likeness.h"

#include <stdlib.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"

enum {
    /* Enough to tell subscribers apart, and few enough to leave out a country code or a trunk prefix. */
    NUMBER_DIGITS = 7,
    KEY_LIMIT = 200,
    COMPARED_LIMIT = 32, /* of words, of numbers and of addresses */
};

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void add_once(struct arena *mem, struct strings *set, const char *text)
{
    if (*text && set->count < COMPARED_LIMIT && !strings_contain(set, text))
        strings_add(mem, set, text);
}

/* N is asked first, since a handset may drop FN or make its own. */
static struct strings name_words(const struct vcard *card)
{
    const struct vcard_property *n = vcard_find(card, "N");
    const char *family = vcard_component(n, VCARD_FAMILY), *given = vcard_component(n, VCARD_GIVEN);
    const char *name = *family || *given ? arena_printf(card->mem, "%s %s %s", family, given,
                                                        vcard_component(n, VCARD_ADDITIONAL))
                                         : vcard_display_name(card, NAME_GIVEN_FIRST);
    struct strings words = { 0 };
    char *rest = utf8_search_key(card->mem, name);
    for (const char *word; (word = strsep(&rest, " ,.\t\n"));)
        add_once(card->mem, &words, word);
    if (words.count > 1)
        qsort(words.items, words.count, sizeof *words.items, by_text);
    return words;
}

/* Without the zeros of a trunk or an international prefix. */
static struct bytes digits_of(const struct vcard_property *tel)
{
    struct buffer digits = { .mem = tel->card->mem };
    for (const char *at = vcard_number(tel); *at; at++)
        if (ascii_is_digit(*at) && (*at != '0' || digits.len > 0))
            buffer_add_byte(&digits, (uint8_t)*at);
    return buffer_bytes(&digits);
}

static struct bytes last(struct bytes digits, size_t count)
{
    return bytes_slice(digits, digits.len - size_min(digits.len, count), count);
}

bool likeness_is_same_number(const struct vcard_property *a, const struct vcard_property *b)
{
    struct bytes one = digits_of(a), other = digits_of(b);
    size_t count = size_min(one.len, other.len);
    return (count >= NUMBER_DIGITS || one.len == other.len) &&
           bytes_equal(last(one, count), last(other, count));
}

struct likeness likeness_of(const struct vcard *card)
{
    struct arena *mem = card->mem;
    struct likeness likeness = { .words = name_words(card) };
    VCARD_FOR_EACH (tel, card, "TEL")
        add_once(mem, &likeness.numbers, arena_text(mem, last(digits_of(tel), NUMBER_DIGITS)));
    VCARD_FOR_EACH (email, card, "EMAIL")
        add_once(mem, &likeness.emails, utf8_fold(mem, vcard_text(email)));
    likeness.name_key =
        arena_text(mem, utf8_prefix(bytes_of(strings_join(mem, &likeness.words, " ")), KEY_LIMIT));
    LIST_FOR_EACH (const char *, number, &likeness.numbers) /* the least, since handsets reorder them */
        if (!likeness.number_key || strcmp(*number, likeness.number_key) < 0)
            likeness.number_key = *number;
    return likeness;
}

static size_t count_shared(const struct strings *a, const struct strings *b)
{
    size_t count = 0;
    LIST_FOR_EACH (const char *, text, a)
        count += strings_contain(b, *text);
    return count;
}

/* Whether each word of `part` begins a word of `whole`. */
static bool is_cut_name(const struct likeness *part, const struct likeness *whole)
{
    LIST_FOR_EACH (const char *, start, &part->words) {
        bool is_found = false;
        LIST_FOR_EACH (const char *, word, &whole->words)
            is_found = is_found || bytes_start_with(bytes_of(*word), bytes_of(*start));
        if (!is_found)
            return false;
    }
    return true;
}

static size_t count_ways(const struct likeness *likeness)
{
    return likeness->numbers.count + likeness->emails.count;
}

size_t likeness_score(const struct likeness *a, const struct likeness *b)
{
    size_t shared = count_shared(&a->numbers, &b->numbers) + count_shared(&a->emails, &b->emails);
    if (strcmp(a->name_key, b->name_key) != 0)
        return is_cut_name(a, b) || is_cut_name(b, a) ? shared : 0;
    bool is_contradicted = shared == 0 && ((a->numbers.count > 0 && b->numbers.count > 0) ||
                                           (a->emails.count > 0 && b->emails.count > 0));
    size_t unshared = count_ways(a) + count_ways(b) - 2 * shared;
    return is_contradicted ? 0 : 1 + 2 * shared + (unshared == 0);
}

bool likeness_is_plausible(const struct likeness *a, const struct likeness *b)
{
    bool has_same_numbers = a->numbers.count > 0 && a->numbers.count == b->numbers.count &&
                            count_shared(&a->numbers, &b->numbers) == a->numbers.count;
    return has_same_numbers || strcmp(a->name_key, b->name_key) == 0;
}
