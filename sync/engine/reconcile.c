/* From the card to the shadow: what phones added, changed and deleted is made in the members. */
#include "sync/engine/model.h"

#include <string.h>

#include "codec/sim/name.h"
#include "sync/engine/groups.h"
#include "sync/engine/merge.h"

static bool has_place(const struct file_set *set, const struct field *field)
{
    if (field->kind == FIELD_GROUP)
        return set->files[ROLE_GRP] && set->files[ROLE_GAS];
    return set->format != FORMAT_NUMBER || field->kind == FIELD_NAME || field->kind == FIELD_NUMBER ||
           file_set_field(set, field->kind, field->place);
}

/* Whether an unconfirmed plan was changing this field. */
static bool is_in_flux(const struct tie *tie, const struct field *field)
{
    return tie->is_in_doubt && !field_equal(entry_at(&tie->agreed, field->kind, field->place),
                                            entry_at(&tie->planned, field->kind, field->place));
}

static bool is_our_value(const struct tie *tie, const struct field *field)
{
    return entry_find(&tie->agreed, field->kind, field->value) ||
           entry_find(&tie->planned, field->kind, field->value);
}

/* What the slot would hold if no phone had touched it. Where a torn plan was at work, an old value, a new one
 * or none at all is our own doing; only a value that we never knew is a phone's. */
static struct entry find_base(struct arena *mem, const struct tie *tie, const struct entry *found)
{
    struct entry base = { 0 };
    LIST_FOR_EACH (const struct field, field, found) {
        const struct field *agreed = entry_at(&tie->agreed, field->kind, field->place);
        const struct field *planned = entry_at(&tie->planned, field->kind, field->place);
        if (!is_in_flux(tie, field))
            continue;
        if (is_our_value(tie, field))
            *LIST_PUSH(mem, &base) = *field;
        else if (agreed)
            *LIST_PUSH(mem, &base) = *agreed;
        else if (planned && tie->agreed.count == 0 &&
                 (field->kind == FIELD_NAME || field->kind == FIELD_NUMBER))
            *LIST_PUSH(mem, &base) = *planned; /* the entry is there, so its master record was written */
    }
    /* A field whose file has gone was not deleted by anyone. */
    LIST_FOR_EACH (const struct field, field, &tie->agreed)
        if (!is_in_flux(tie, field) && has_place(tie->slot->set, field))
            *LIST_PUSH(mem, &base) = *field;
    return base;
}

static struct vcard *copy_of(struct arena *mem, struct bytes text)
{
    struct vcard *card;
    struct error ignored;
    return vcard_parse(mem, text, &card, &ignored) ? card : vcard_new(mem, NULL);
}

static void merge_change(struct book_model *book, struct tie *tie, const struct entry *before,
                         const struct entry *after)
{
    struct member *member = tie->member;
    struct entry ungrouped = groups_follow(book, member, before, after);
    struct entry_change change = {
        .before = before,
        .after = &ungrouped,
        .name_size = tie->slot ? tie->slot->set->name_len : 0,
        .name_order = book->options.name_order,
        .is_further_part = tie->part > 0,
    };
    struct bytes unmerged = member->conflict.len > 0 ? member->conflict : vcard_write(member->card);
    if (merge_entry(member->card, &change, MERGE_OURS_WIN)) {
        struct vcard *loser = copy_of(book->mem, unmerged);
        merge_entry(loser, &change, MERGE_THEIRS_WIN);
        member->conflict = vcard_write(loser);
        member->is_settled = false;
    }
    member->is_changed_by_card = true;
}

/* The entry is to be put back as its directory has it. A value that a phone wrote there is kept. */
static void overrule(struct book_model *book, struct member *member, const struct entry *base,
                     const struct entry *found)
{
    model_mark_outdated(member);
    LIST_FOR_EACH (const struct field, field, found) {
        if (!entry_find(base, field->kind, field->value)) {
            member->conflict = vcard_write(projection_vcard(book->mem, found, book->new_uid(book->mem)));
            return;
        }
    }
}

/* `entry` without those of `others` that are kept outside EF_ADN. */
static struct entry without_linked(struct arena *mem, const struct entry *entry, const struct entry *others)
{
    struct entry rest = { 0 };
    LIST_FOR_EACH (const struct field, field, entry)
        if (field->kind == FIELD_NAME || field->kind == FIELD_NUMBER ||
            !field_equal(field, entry_at(others, field->kind, field->place)))
            *LIST_PUSH(mem, &rest) = *field;
    return rest;
}

/* A 2G terminal, which the "modified" flag betrays, knows only EF_ADN. Where it has put an entry, the linked
 * files still have the values of the one before; and those of an entry that it moved were not deleted. */
static void discount_2g_terminal(struct book_model *book, struct tie *tie, struct entry *base,
                                 struct entry *found)
{
    if (!tie->slot->is_modified || tie->slot->id == tie->slot_id)
        return;
    size_t field_count = base->count + found->count;
    *found = without_linked(book->mem, found, &book->formerly[tie->slot - book->phonebook->slots.items]);
    *base = without_linked(book->mem, base, base);
    if (base->count + found->count < field_count)
        model_mark_outdated(tie->member);
}

static void follow_edits(struct book_model *book, struct tie *tie)
{
    struct member *member = tie->member;
    struct entry found = entry_as_known(book->mem, &tie->slot->entry, &tie->agreed);
    struct entry base = find_base(book->mem, tie, &found);
    tie->agreed = found;
    discount_2g_terminal(book, tie, &base, &found);
    if (entry_equal(&base, &found) || member->contact.is_group)
        return;
    if (member->is_from_directory) {
        overrule(book, member, &base, &found);
        return;
    }
    member->is_settled &= member->ties.count == 1;
    if (!member->card) { /* an edit beats a deletion, but there is no vCard to bring back */
        tie->slot = NULL;
        return;
    }
    member->is_live = true;
    merge_change(book, tie, &base, &found);
}

/* Of a contact in several slots, one that is gone takes its own value with it. */
static void follow_loss(struct book_model *book, struct tie *tie)
{
    enum record_format format = phonebook_slot(book->phonebook, tie->slot_id)->set->format;
    struct entry own = { 0 };
    LIST_FOR_EACH (const struct field, field, &tie->agreed)
        if (field->kind != FIELD_NAME && strcmp(field->value, entry_key(&tie->agreed, format)) == 0)
            *LIST_PUSH(book->mem, &own) = *field;
    merge_change(book, tie, &own, &(struct entry){ 0 });
}

static void follow_member(struct book_model *book, struct member *member)
{
    bool is_edited = member->contact.seq != member->synced_seq;
    size_t lost = 0;
    for (size_t i = 0; i < member->ties.count; i++) {
        is_edited |= member->ties.items[i]->is_in_doubt;
        lost += member->ties.items[i]->is_lost;
    }
    /* An edit beats a deletion, and a directory's contacts come back. */
    bool may_go = member->is_live && !member->is_from_directory && !is_edited;
    if (may_go && lost > 0 && lost == member->ties.count) {
        member->is_deleted_by_card = true;
        member->is_live = false;
        return;
    }
    for (size_t i = 0; i < member->ties.count; i++) {
        struct tie *tie = member->ties.items[i];
        member->is_settled &= !tie->is_in_doubt && (tie->slot || tie->is_frozen);
        if (tie->slot)
            follow_edits(book, tie);
        else if (tie->is_lost && may_go)
            follow_loss(book, tie);
    }
}

/* A part of a contact that has no slot yet. */
struct candidate {
    struct member *member;
    struct tagged_name name;
    struct candidate *next; /* with the same key */
};

static struct map index_candidates(struct book_model *book)
{
    struct map by_key = { 0 };
    for (size_t i = book->members.count; i-- > 0;) {
        struct member *member = book->members.items[i];
        bool is_on_card = false;
        for (size_t k = 0; k < member->ties.count; k++)
            is_on_card |= member->ties.items[k]->slot || member->ties.items[k]->is_frozen;
        /* A directory never adopts one of the holder's entries: it would take it away when detached. */
        if (is_on_card || !member->is_live || member->is_from_directory)
            continue;
        for (size_t part = 0; part < member->parts.count; part++) {
            const struct entry *entry = &member->parts.items[part].entry;
            const char *key = entry_key(entry, member->parts.items[part].format);
            struct candidate *candidate = ARENA_NEW(book->mem, struct candidate, 1);
            *candidate = (struct candidate){ member, entry_name(book->mem, entry), map_get(&by_key, key) };
            map_put(book->mem, &by_key, key, candidate);
        }
    }
    return by_key;
}

static bool is_candidate_for(struct arena *mem, const struct candidate *candidate, const struct slot *slot)
{
    const char *name = entry_value(&slot->entry, FIELD_NAME);
    if (name[0] == '\0')
        name = entry_key(&slot->entry, slot->set->format);
    /* The cheap test first: thousands of contacts may share a switchboard's number. */
    return candidate->member && strncmp(name, candidate->name.clean, strcspn(name, "#/")) == 0 &&
           name_stands_for_tagged(mem, name, candidate->name, slot->set->name_len);
}

/* The same name and number on both sides are one contact, not two. */
static bool adopt(struct book_model *book, const struct map *candidates, struct slot *slot)
{
    struct candidate *candidate = map_get(candidates, entry_key(&slot->entry, slot->set->format));
    while (candidate && !is_candidate_for(book->mem, candidate, slot))
        candidate = candidate->next;
    if (!candidate)
        return false;
    struct tie *tie = model_add_tie(book, candidate->member);
    tie->slot = slot;
    LIST_FOR_EACH (const struct field, field, &slot->entry)
        if (field->kind == FIELD_NAME ||
            strcmp(field->value, entry_key(&slot->entry, slot->set->format)) == 0)
            *LIST_PUSH(book->mem, &tie->agreed) = *field;
    candidate->member->is_settled = false;
    candidate->member = NULL;
    follow_edits(book, tie);
    return true;
}

static void welcome(struct book_model *book, struct slot *slot)
{
    struct member *member = model_add_member(book);
    member->contact.uid = book->new_uid(book->mem);
    member->card = vcard_new(book->mem, member->contact.uid);
    member->is_new = member->is_live = member->is_settled = true;
    struct tie *tie = model_add_tie(book, member);
    tie->slot = slot;
    follow_edits(book, tie);
}

/* Entries that no contact is tied to. */
static void follow_newcomers(struct book_model *book)
{
    const struct slots *slots = &book->phonebook->slots;
    bool *is_tied = ARENA_NEW(book->mem, bool, slots->count);
    for (size_t i = 0; i < book->members.count; i++)
        for (size_t k = 0; k < book->members.items[i]->ties.count; k++)
            if (book->members.items[i]->ties.items[k]->slot)
                is_tied[book->members.items[i]->ties.items[k]->slot - slots->items] = true;
    struct map candidates = index_candidates(book);
    for (size_t i = 0; i < slots->count; i++)
        if (!is_tied[i] && phonebook_shows(book->phonebook, &slots->items[i]) &&
            !adopt(book, &candidates, &slots->items[i]))
            welcome(book, &slots->items[i]);
}

static bool takes_slots(const struct member *member)
{
    return member->is_live && !member->contact.is_group;
}

static void note_former_entries(struct book_model *book)
{
    const struct slots *slots = &book->phonebook->slots;
    book->formerly = ARENA_NEW(book->mem, struct entry, slots->count);
    for (size_t i = 0; i < book->members.count; i++) {
        for (size_t k = 0; k < book->members.items[i]->ties.count; k++) {
            const struct tie *tie = book->members.items[i]->ties.items[k];
            const struct slot *slot = phonebook_slot(book->phonebook, tie->slot_id);
            if (slot && tie->agreed.count > 0)
                book->formerly[slot - slots->items] = tie->agreed;
        }
    }
}

void reconcile(struct book_model *book)
{
    groups_index(book);
    note_former_entries(book);
    /* A contact that no client has changed where it matters is never written, however odd its entry is. */
    for (size_t i = 0; i < book->members.count; i++) {
        struct member *member = book->members.items[i];
        if (takes_slots(member))
            member->is_settled = model_project(book, member) == member->digest &&
                                 member->ties.count == member->parts.count && member->shortfalls.count == 0;
    }
    for (size_t i = 0; i < book->members.count; i++)
        follow_member(book, book->members.items[i]);
    follow_newcomers(book);
    for (size_t i = 0; i < book->members.count; i++) {
        struct member *member = book->members.items[i];
        if (!takes_slots(member) || !member->is_changed_by_card)
            continue;
        uint64_t digest = model_project(book, member);
        member->digest = member->is_settled ? digest : member->digest;
    }
}
