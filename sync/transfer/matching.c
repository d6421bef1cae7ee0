#include "sync/transfer/matching.h"

#include "codec/sim/name.h"
#include "codec/text/utf8.h"
#include "codec/vcard/absorb.h"

enum {
    /* A cut name is looked for by its start, among this many that begin alike and share a number. */
    NAME_START_LEN = 3,
    MOST_CANDIDATES = 64,
};

/* The contacts that share a key. Those before `next` are claimed. */
struct candidates {
    struct known_contact **items;
    size_t count, capacity, next;
};

static struct strings addresses_of(const struct vcard *card)
{
    static const char *const names[] = { "TEL", "EMAIL" };
    struct strings addresses = { 0 };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        VCARD_FOR_EACH (property, card, names[i]) {
            const char *key = vcard_value_key(property);
            if (*key)
                strings_add(card->mem, &addresses, key);
        }
    }
    if (addresses.count == 0)
        strings_add(card->mem, &addresses, vcard_is_group(card) ? "(group)" : "");
    return addresses;
}

static const char *whole_key(struct arena *mem, const char *name, const char *address)
{
    return arena_printf(mem, "whole\n%s\n%s", utf8_fold(mem, name), address);
}

static const char *start_key(struct arena *mem, const char *name, const char *address)
{
    struct bytes start = utf8_prefix(bytes_of(name_clean(mem, name)), NAME_START_LEN);
    return arena_printf(mem, "start\n%s\n%s", arena_text(mem, start), address);
}

static void add_candidate(struct matcher *matcher, const char *key, struct known_contact *known)
{
    struct candidates *candidates = map_get(&matcher->by_content, key);
    if (!candidates) {
        candidates = ARENA_NEW(matcher->mem, struct candidates, 1);
        map_put(matcher->mem, &matcher->by_content, arena_strdup(matcher->mem, key), candidates);
    }
    *LIST_PUSH(matcher->mem, candidates) = known;
}

static void learn(struct matcher *matcher, struct known_contact *known)
{
    struct arena scratch = { 0 };
    struct vcard *card;
    struct error ignored; /* what is stored has been parsed before */
    map_put(matcher->mem, &matcher->by_uid, known->contact.uid, known);
    if (vcard_parse(&scratch, known->contact.vcard, &card, &ignored)) {
        known->name = arena_strdup(matcher->mem, vcard_display_name(card, NAME_GIVEN_FIRST));
        struct strings addresses = addresses_of(card);
        LIST_FOR_EACH (const char *, address, &addresses) {
            add_candidate(matcher, whole_key(&scratch, known->name, *address), known);
            if (matcher->name_len > 0)
                add_candidate(matcher, start_key(&scratch, known->name, *address), known);
        }
    }
    arena_release(&scratch);
}

void matcher_learn(struct matcher *matcher, const struct contacts *contacts)
{
    LIST_FOR_EACH (const struct contact, contact, contacts)
        *LIST_PUSH(matcher->mem, &matcher->known) = (struct known_contact){ .contact = *contact, .name = "" };
    LIST_FOR_EACH (struct known_contact, known, &matcher->known)
        learn(matcher, known);
}

static struct known_contact *claim(struct known_contact *known)
{
    if (!known || known->is_claimed)
        return NULL;
    known->is_claimed = true;
    return known;
}

struct known_contact *matcher_claim_uid(const struct matcher *matcher, const char *uid)
{
    return claim(map_get(&matcher->by_uid, uid));
}

static struct known_contact *claim_whole(const struct matcher *matcher, const char *key)
{
    struct candidates *candidates = map_get(&matcher->by_content, key);
    struct known_contact *known = NULL;
    while (candidates && !known && candidates->next < candidates->count)
        known = claim(candidates->items[candidates->next++]);
    return known;
}

static struct known_contact *claim_cut(const struct matcher *matcher, const struct vcard *card,
                                       const char *address)
{
    const char *name = name_clean(card->mem, vcard_display_name(card, matcher->name_order));
    const struct candidates *candidates = map_get(&matcher->by_content, start_key(card->mem, name, address));
    for (size_t i = 0; candidates && i < size_min(candidates->count, MOST_CANDIDATES); i++) {
        struct known_contact *known = candidates->items[i];
        if (!known->is_claimed && name_stands_for(card->mem, known->name, name, matcher->name_len))
            return claim(known);
    }
    return NULL;
}

struct known_contact *matcher_claim_content(const struct matcher *matcher, const struct vcard *card)
{
    struct strings addresses = addresses_of(card);
    if (!vcard_is_group(card)) /* a card that had no place for the address holds the name alone */
        strings_add(card->mem, &addresses, "");
    const char *name = vcard_display_name(card, NAME_GIVEN_FIRST);
    struct known_contact *known = NULL;
    for (size_t i = 0; !known && i < addresses.count; i++)
        known = claim_whole(matcher, whole_key(card->mem, name, addresses.items[i]));
    for (size_t i = 0; !known && matcher->name_len > 0 && i < addresses.count; i++)
        known = claim_cut(matcher, card, addresses.items[i]);
    return known;
}
