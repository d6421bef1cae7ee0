#include "sync/engine/model.h"

#include <string.h>

#include "sync/engine/groups.h"

struct member *model_add_member(struct book_model *book)
{
    return *LIST_PUSH(book->mem, &book->members) = ARENA_NEW(book->mem, struct member, 1);
}

struct tie *model_add_tie(struct book_model *book, struct member *member)
{
    struct tie *tie = ARENA_NEW(book->mem, struct tie, 1);
    tie->member = member;
    for (size_t i = 0; i < member->ties.count; i++)
        if (member->ties.items[i]->part >= tie->part)
            tie->part = member->ties.items[i]->part + 1;
    return *LIST_PUSH(book->mem, &member->ties) = tie;
}

void model_mark_outdated(struct member *member)
{
    member->is_settled = false;
    member->synced_seq = 0;
    member->digest = 0;
}

uint64_t model_project(struct book_model *book, struct member *member)
{
    struct strings groups = groups_of(book, member);
    member->parts = projection_parts(member->card, &groups, book->phonebook->layout, &book->options);
    uint64_t digest = 0;
    LIST_FOR_EACH (const struct part, part, &member->parts)
        digest = digest * 31 + bytes_hash(entry_pack(book->mem, &part->entry));
    return digest;
}

enum field_kind key_kind(enum record_format format)
{
    if (format == FORMAT_URI)
        return FIELD_URI;
    return format == FORMAT_FREE ? FIELD_NOTE : FIELD_NUMBER;
}

const char *entry_key(const struct entry *entry, enum record_format format)
{
    return entry_value(entry, key_kind(format));
}

struct entry entry_as_known(struct arena *mem, const struct entry *entry, const struct entry *known)
{
    struct entry whole = { 0 };
    LIST_FOR_EACH (const struct field, field, entry) {
        const struct field *was = field->is_damaged ? entry_at(known, field->kind, field->place) : NULL;
        if (was && bytes_start_with(bytes_of(was->value), bytes_of(field->value)))
            *LIST_PUSH(mem, &whole) = *was;
        else if (field->value[0] != '\0')
            *LIST_PUSH(mem, &whole) = *field;
    }
    return whole;
}
