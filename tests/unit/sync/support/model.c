#include "tests/unit/sync/support/model.h"

#include <string.h>

#include "sync/engine/projection.h"

const char *const tracked_properties[TRACKED] = { "FN", "TEL", "TEL", "NICKNAME", "EMAIL" };

bool one_in(struct history *history, size_t n)
{
    return draw(&history->random, n) == 0;
}

/* Each has "7", two digits for its person and three for itself. Only a client's name may be too long. */
static const char *new_value(struct history *history, size_t person, enum field_kind kind, bool is_clients)
{
    const char *mark = arena_printf(test_mem, "7%02zu%03u", person, ++history->serial);
    if (kind == FIELD_NAME)
        return arena_printf(test_mem, "%s%s%s", one_in(history, 3) ? "Ж" : "N", mark,
                            is_clients && one_in(history, 4) ? " of the Long Name" : "");
    if (kind == FIELD_NUMBER || kind == FIELD_EXTRA_NUMBER)
        return arena_printf(test_mem, "+%s%s", mark, one_in(history, 4) ? ",00000000000000000000" : "");
    return arena_printf(test_mem, kind == FIELD_EMAIL ? "e%s@x" : "k%s", mark);
}

size_t person_of(const char *value)
{
    const char *mark = strchr(value, '7');
    return mark ? (size_t)((mark[1] - '0') * 10 + mark[2] - '0') : 0;
}

/* The client. */

struct vcard *parse_vcard(struct bytes text)
{
    struct vcard *card = NULL;
    struct error err;
    expect_ok(vcard_parse(test_mem, text, &card, &err), &err);
    return card;
}

static struct vcard_property *property_for(struct vcard *card, enum field_kind kind)
{
    struct vcard_property *main = projection_main_tel(card);
    if (kind == FIELD_NUMBER && main)
        return main;
    VCARD_FOR_EACH (property, card, tracked_properties[kind])
        if (property != main)
            return property;
    return vcard_add(card, tracked_properties[kind], "");
}

static void client_write(struct history *history, struct vcard *card, size_t who, enum field_kind kind)
{
    struct person *person = &history->people[who];
    struct vcard_property *property = property_for(card, kind);
    const char *old = vcard_text(property), *value = new_value(history, who, kind, true);
    if (old[0] != '\0')
        strings_add(test_mem, &history->retired, old);
    for (size_t other = 0; other < TRACKED; other++)
        if (person->expected[other] && strstr(old, person->expected[other]))
            person->expected[other] = NULL;
    /* Any of its numbers may be the one in EF_ADN, and so the one that a phone has changed too. */
    if (person->phone_touched && field_kinds_agree(kind, FIELD_NUMBER))
        person->expected[FIELD_NUMBER] = person->expected[FIELD_EXTRA_NUMBER] = NULL;
    vcard_set_text(property, value);
    if (kind == FIELD_EXTRA_NUMBER)
        projection_set_label(property, one_in(history, 2) ? "Work" : "Boat");
    strings_add(test_mem, &history->seen, value);
    person->expected[kind] = value;
    person->client_wrote[kind] = person->client_touched = person->must_exist = true;
    person->must_be_gone = false;
}

static void client_save(struct history *history, const char *name, const struct vcard *card)
{
    struct book book = desk_book(&history->desk);
    struct contact_put put = { .name = name, .vcard = vcard_write(card) };
    struct contact_outcome outcome;
    struct error err;
    expect_ok(contacts_put(test_mem, history->desk.db, &principal_operator, &book, &put, &outcome, &err),
              &err);
}

void client_adds(struct history *history)
{
    size_t who = history->person_count++;
    struct vcard *card = vcard_new(test_mem, arena_printf(test_mem, "p%zu", who));
    for (enum field_kind kind = 0; kind < (enum field_kind)TRACKED; kind++)
        if (kind <= FIELD_NUMBER || one_in(history, 2))
            client_write(history, card, who, kind);
    if (one_in(history, 2))
        vcard_add(card, "CATEGORIES", arena_printf(test_mem, "G%zu", draw(&history->random, 5)));
    vcard_add(card, "N", "");
    client_save(history, NULL, card);
}

void client_changes(struct history *history, bool deletes)
{
    struct contacts contacts = desk_contacts(&history->desk);
    if (contacts.count == 0)
        return;
    const struct contact *contact = &contacts.items[draw(&history->random, contacts.count)];
    struct vcard *card = parse_vcard(contact->vcard);
    size_t who = person_of(vcard_text(vcard_find(card, "FN")));
    if (!deletes) {
        client_write(history, card, who, (enum field_kind)draw(&history->random, TRACKED));
        vcard_set_text(vcard_find(card, "N"), "");
        client_save(history, contact->name, card);
        return;
    }
    client_delete(&history->desk, contact->name);
    struct person *person = &history->people[who];
    memset(person->expected, 0, sizeof person->expected);
    person->client_touched = true;
    person->must_exist = false;
    person->must_be_gone = !person->phone_touched;
}

/* The phone. */

static enum phone_manner some_manner(struct history *history)
{
    return history->has_careless_phone && one_in(history, 2) ? PHONE_CARELESS : PHONE_CAREFUL;
}

static struct slot *some_slot(struct history *history, enum slot_state state, size_t *index)
{
    const struct slots *slots = &card_edit(history->desk.card, "")->book->slots;
    size_t start = draw(&history->random, slots->count);
    for (size_t i = 0; i < slots->count; i++) {
        *index = (start + i) % slots->count;
        if (slots->items[*index].state == state)
            return &slots->items[*index];
    }
    return NULL;
}

static struct person *person_in(struct history *history, const struct slot *slot)
{
    return &history->people[person_of(entry_value(&slot->entry, FIELD_NAME))];
}

/* False, with the card as it was, if the phone says "memory full". */
static bool phone_saves(struct history *history, size_t index, struct entry *entry)
{
    struct snapshot before = snapshot_copy(test_mem, history->desk.card);
    phone_store(&history->desk, some_manner(history), index, entry_text(entry));
    struct entry stored = card_edit(history->desk.card, "")->book->slots.items[index].entry;
    bool is_new = card_edit(&before, "")->book->slots.items[index].state == SLOT_FREE;
    /* A newcomer without a number, in the slot of another without one, could not be told from a renaming. */
    bool fits = is_new ? entry_at(&stored, FIELD_NUMBER, 0) != NULL : stored.count == entry->count;
    if (fits)
        *entry = stored;
    else
        *history->desk.card = before;
    return fits;
}

void phone_adds(struct history *history)
{
    size_t index;
    if (!some_slot(history, SLOT_FREE, &index))
        return;
    size_t who = history->person_count++;
    struct entry entry = { 0 };
    for (enum field_kind kind = 0; kind < (enum field_kind)TRACKED; kind++)
        if (kind <= FIELD_NUMBER || one_in(history, 2))
            entry_add(test_mem, &entry, kind, new_value(history, who, kind, false));
    if (!phone_saves(history, index, &entry))
        return;
    history->people[who] = (struct person){ .must_exist = true, .phone_touched = true };
    LIST_FOR_EACH (const struct field, field, &entry)
        history->people[who].expected[field->kind] = field->value;
}

static void forget_values_gone_from(struct person *person, const struct entry *before,
                                    const struct entry *after)
{
    LIST_FOR_EACH (const struct field, field, before)
        for (size_t kind = 0; kind < TRACKED && !entry_find(after, field->kind, field->value); kind++)
            if (person->expected[kind] && strstr(person->expected[kind], field->value))
                person->expected[kind] = NULL;
}

/* An entry that changes in two of name, number and place is by design a newcomer, so the phone changes one.
 */
static bool may_change_identity(struct person *person)
{
    bool may = !person->phone_changed_identity;
    person->phone_changed_identity = true;
    return may;
}

void phone_edits(struct history *history)
{
    size_t index;
    struct slot *slot = some_slot(history, SLOT_USED, &index);
    enum field_kind kind = (enum field_kind)draw(&history->random, TRACKED);
    /* Without a number the name is all that identifies an entry; and a torn plan may have left it so. */
    if (!slot || !entry_at(&slot->entry, FIELD_NUMBER, 0))
        return;
    struct person *person = person_in(history, slot);
    if (kind <= FIELD_NUMBER && !may_change_identity(person))
        return;
    const char *value = new_value(history, (size_t)(person - history->people), kind, false);
    struct entry entry = entry_unpack(test_mem, entry_pack(test_mem, &slot->entry));
    struct field *field = (struct field *)entry_find(&entry, kind, entry_value(&entry, kind));
    if (field)
        field->value = value;
    else
        entry_add(test_mem, &entry, kind, value);
    if (!phone_saves(history, index, &entry))
        return;
    forget_values_gone_from(person, &slot->entry, &entry);
    bool is_contested = person->client_touched || person->is_in_doubt;
    if (!is_contested)
        person->expected[kind] = value;
    person->phone_touched = true;
    person->must_be_gone = false;
}

void phone_deletes(struct history *history)
{
    size_t index;
    for (size_t left = one_in(history, 8) ? MOST_PEOPLE : 1; left > 0; left--) {
        struct slot *slot = some_slot(history, SLOT_USED, &index);
        if (!slot)
            return;
        struct person *person = person_in(history, slot);
        phone_store(&history->desk, some_manner(history), index, NULL);
        for (size_t kind = 0; kind < TRACKED; kind++)
            person->expected[kind] = person->client_wrote[kind] ? person->expected[kind] : NULL;
        person->must_exist &= person->client_touched && !person->is_in_doubt;
        person->must_be_gone |= !person->client_touched && !person->is_in_doubt;
        if (!person->must_exist)
            memset(person->expected, 0, sizeof person->expected);
    }
}

void phone_moves(struct history *history)
{
    size_t from, to;
    struct slot *slot = some_slot(history, SLOT_USED, &from);
    if (!slot || !some_slot(history, SLOT_FREE, &to) || !may_change_identity(person_in(history, slot)))
        return;
    phone_swap(&history->desk, some_manner(history), from, to);
    const struct entry *moved = &card_edit(history->desk.card, "")->book->slots.items[to].entry;
    forget_values_gone_from(person_in(history, slot), &slot->entry, moved);
    person_in(history, slot)->phone_touched = true;
    person_in(history, slot)->must_be_gone = false;
}
