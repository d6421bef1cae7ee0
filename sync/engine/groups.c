#include "sync/engine/groups.h"

#include <inttypes.h>
#include <string.h>

#include "codec/sim/name.h"

#define APPLE_MEMBER "X-ADDRESSBOOKSERVER-MEMBER"

/* The key under which book->groups has the book's own group cards; no UID is empty. */
#define OWN_GROUPS ""

/* A directory's groups hold only that directory's contacts. */
static const char *key_of(const struct book_model *book, const struct member *neighbour, const char *uid)
{
    int64_t directory = neighbour->is_from_directory ? neighbour->contact.book_id : 0;
    return arena_printf(book->mem, "%" PRId64 " %s", directory, vcard_bare_uid(uid));
}

static struct members *list_at(struct book_model *book, const char *key)
{
    struct members *groups = map_get(&book->groups, key);
    if (!groups)
        map_put(book->mem, &book->groups, key, groups = ARENA_NEW(book->mem, struct members, 1));
    return groups;
}

static void enlist(struct book_model *book, const char *key, struct member *group)
{
    struct members *groups = list_at(book, key);
    *LIST_PUSH(book->mem, groups) = group;
}

void groups_index(struct book_model *book)
{
    for (size_t i = 0; i < book->members.count; i++) {
        struct member *group = book->members.items[i];
        if (!group->is_live || !group->contact.is_group)
            continue;
        struct strings uids = vcard_members(group->card);
        for (size_t k = 0; k < uids.count; k++)
            enlist(book, key_of(book, group, uids.items[k]), group);
        if (!group->is_from_directory)
            enlist(book, OWN_GROUPS, group);
    }
}

static const char *name_of(const struct member *group)
{
    return vcard_display_name(group->card, NAME_GIVEN_FIRST);
}

struct strings groups_of(const struct book_model *book, const struct member *member)
{
    struct strings names = { 0 };
    const struct members *groups = map_get(&book->groups, key_of(book, member, member->contact.uid));
    for (size_t i = 0; groups && i < groups->count; i++)
        strings_add(book->mem, &names, name_of(groups->items[i]));
    return names;
}

static bool is_named(const struct book_model *book, const struct member *group, const char *stored)
{
    const struct sim_file *gas = book->phonebook->layout->sets.items[0].files[ROLE_GAS];
    return name_stands_for(book->mem, stored, name_of(group), gas ? gas->record_len : 0);
}

static void leave(struct book_model *book, const struct member *member, const char *name)
{
    static const char *const forms[] = { "MEMBER", APPLE_MEMBER };
    struct members *groups = list_at(book, key_of(book, member, member->contact.uid));
    for (size_t i = groups->count; i-- > 0;) {
        struct member *group = groups->items[i];
        if (!is_named(book, group, name))
            continue;
        for (size_t form = 0; form < COUNT_OF(forms); form++)
            VCARD_FOR_EACH (listed, group->card, forms[form])
                if (strcmp(vcard_bare_uid(vcard_text(listed)), vcard_bare_uid(member->contact.uid)) == 0)
                    vcard_remove(listed);
        group->is_changed_by_card = true;
        groups->items[i] = groups->items[--groups->count];
    }
}

/* False if the book has no group card of that name. */
static bool join(struct book_model *book, const struct member *member, const char *name)
{
    const char *key = key_of(book, member, member->contact.uid);
    const struct members *joined = list_at(book, key), *all = list_at(book, OWN_GROUPS);
    for (size_t i = 0; i < joined->count; i++)
        if (is_named(book, joined->items[i], name))
            return true;
    for (size_t i = 0; i < all->count; i++) {
        struct member *group = all->items[i];
        if (!is_named(book, group, name))
            continue;
        bool is_apple = vcard_find(group->card, "X-ADDRESSBOOKSERVER-KIND") != NULL;
        vcard_set_raw(vcard_add(group->card, is_apple ? APPLE_MEMBER : "MEMBER", ""),
                      arena_printf(book->mem, "urn:uuid:%s", vcard_bare_uid(member->contact.uid)));
        group->is_changed_by_card = true;
        enlist(book, key, group);
        return true;
    }
    return false;
}

struct entry groups_follow(struct book_model *book, const struct member *member, const struct entry *before,
                           const struct entry *after)
{
    LIST_FOR_EACH (const struct field, field, before)
        if (field->kind == FIELD_GROUP && !entry_find(after, FIELD_GROUP, field->value))
            leave(book, member, field->value);
    struct entry rest = { 0 };
    LIST_FOR_EACH (const struct field, field, after)
        if (field->kind != FIELD_GROUP || entry_find(before, FIELD_GROUP, field->value) ||
            !join(book, member, field->value))
            *LIST_PUSH(book->mem, &rest) = *field;
    return rest;
}
