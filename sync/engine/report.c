#include "sync/engine/report.h"

const char *sync_action_name(enum sync_action action)
{
    static const char *const names[] = {
        [SYNC_ADD] = "add",           [SYNC_CHANGE] = "change",     [SYNC_DELETE] = "delete",
        [SYNC_OVERFLOW] = "overflow", [SYNC_CONFLICT] = "conflict",
    };
    return names[action];
}

static void add_change(struct arena *mem, const struct member *member, struct sync_change change,
                       struct sync_changes *changes)
{
    const char *name = member->card ? vcard_display_name(member->card, NAME_GIVEN_FIRST) : "";
    if (name[0] == '\0' && member->ties.count > 0)
        name = entry_value(&member->ties.items[0]->agreed, FIELD_NAME);
    change.contact_id = member->contact.id;
    change.name = arena_strdup(mem, name);
    change.entry = entry_unpack(mem, entry_pack(mem, &change.entry));
    if (change.is_to_card)
        change.shortfalls = entry_unpack(mem, entry_pack(mem, &member->shortfalls));
    *LIST_PUSH(mem, changes) = change;
}

static void report_from_card(struct arena *mem, const struct member *member, struct sync_change change,
                             struct sync_changes *changes)
{
    if (member->is_deleted_by_card)
        change.action = SYNC_DELETE;
    else if (member->conflict.len > 0)
        change.action = SYNC_CONFLICT;
    else if (member->is_changed_by_card)
        change.action = member->is_new ? SYNC_ADD : SYNC_CHANGE;
    else
        return;
    add_change(mem, member, change, changes);
}

static void report_to_card(struct arena *mem, const struct member *member, struct sync_change change,
                           struct sync_changes *changes)
{
    bool is_written = false, had_slot = false, has_slot = false;
    for (size_t i = 0; i < member->ties.count; i++) {
        const struct tie *tie = member->ties.items[i];
        is_written |= tie->last_step != 0;
        had_slot |= tie->agreed.count > 0 && (tie->slot || tie->last_step != 0);
        if (tie->slot && !has_slot)
            change.entry = tie->slot->entry;
        has_slot |= tie->slot || tie->is_frozen;
    }
    change.is_to_card = true;
    if (!has_slot && member->is_live && member->is_settled && !member->contact.is_group)
        change.action = SYNC_OVERFLOW;
    else if (is_written && has_slot)
        change.action = had_slot ? SYNC_CHANGE : SYNC_ADD;
    else if (is_written)
        change.action = SYNC_DELETE;
    else
        return;
    add_change(mem, member, change, changes);
}

void report_changes(struct arena *mem, const struct book_model *model, const char *book,
                    struct sync_changes *changes)
{
    for (size_t i = 0; i < model->members.count; i++) {
        report_from_card(mem, model->members.items[i], (struct sync_change){ .book = book }, changes);
        report_to_card(mem, model->members.items[i], (struct sync_change){ .book = book }, changes);
    }
}
