/* Random histories of client edits, phone edits, tears and restarts over random layouts, checked against a
 * simple model of who wrote what. `model_test FIRST COUNT` runs the histories with those seeds, and tells the
 * story of a single one.
 *
 * Every value is unique and spells its person, so any copy of it can be traced. */
#include "tests/unit/sync/support/desk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codec/vcard/contact.h"
#include "sync/hold.h"
#include "sync/projection.h"
#include "tests/unit/db/support/store.h"

enum {
    HISTORIES_IN_CI = 300,
    HISTORIES_PER_STORE = 100,
    EVENTS = 30,
    MOST_PEOPLE = 64,
    TRACKED = FIELD_EMAIL + 1, /* the kinds of field that the model follows */
};

static const char *const properties[TRACKED] = { "FN", "TEL", "TEL", "NICKNAME", "EMAIL" };

struct person {
    /* What the model expects once both sides agree; NULL or false where it cannot say. */
    const char *expected[TRACKED];
    bool must_exist, must_be_gone;
    /* Since the last whole sync. */
    bool client_wrote[TRACKED], client_touched, phone_touched, phone_changed_identity, is_in_doubt;
};

struct history {
    uint64_t seed, random;
    const char *location;
    struct desk desk;
    struct person people[MOST_PEOPLE];
    size_t person_count;
    unsigned serial;
    bool has_careless_phone;
    struct strings seen;    /* values that a client wrote, or that were on the card at a sync */
    struct strings retired; /* values that a client replaced */
};

static uint64_t first_seed = 1, history_count = HISTORIES_IN_CI;

static bool one_in(struct history *history, size_t n)
{
    return draw(&history->random, n) == 0;
}

static void require(const struct history *history, bool holds, const char *what, const char *value)
{
    if (!holds)
        fail_msg("history %lu: %s %s\n  card: %s\n  book: %s", (unsigned long)history->seed, what, value,
                 card_entries(history->desk.card, ""), client_list(&history->desk));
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

static size_t person_of(const char *value)
{
    const char *mark = strchr(value, '7');
    return mark ? (size_t)((mark[1] - '0') * 10 + mark[2] - '0') : 0;
}

/* The client. */

static struct vcard *parse(struct bytes text)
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
    VCARD_FOR_EACH (property, card, properties[kind])
        if (property != main)
            return property;
    return vcard_add(card, properties[kind], "");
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

static void client_adds(struct history *history)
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

static void client_changes(struct history *history, bool deletes)
{
    struct contacts contacts = desk_contacts(&history->desk);
    if (contacts.count == 0)
        return;
    const struct contact *contact = &contacts.items[draw(&history->random, contacts.count)];
    struct vcard *card = parse(contact->vcard);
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

static void phone_adds(struct history *history)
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

static void phone_edits(struct history *history)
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

static void phone_deletes(struct history *history)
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

static void phone_moves(struct history *history)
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

/* The reader. */

static void resolve_hold(struct history *history)
{
    struct book book = desk_book(&history->desk);
    enum hold_choice choice = one_in(history, 2) ? HOLD_RESTORE : HOLD_ACCEPT;
    struct error err;
    expect_ok(hold_resolve(history->desk.db, &principal_operator, &book, choice, &err), &err);
    for (size_t who = 0; choice == HOLD_RESTORE && who < history->person_count; who++)
        history->people[who].must_be_gone = false;
}

static bool sync_once(struct history *history, size_t step)
{
    struct desk *desk = &history->desk;
    enum tear tear = (enum tear)draw(&history->random, TEAR_KINDS);
    if (history_count == 1 && desk->job.id)
        printf("card: %s\nbook: %s\n", card_entries(desk->card, ""), client_list(desk));
    bool is_torn = desk_tear(desk, step, tear);
    if (history_count == 1)
        printf("plan: %s\n%s\n\n", plan_text(&desk->job.plan),
               is_torn ? arena_printf(test_mem, "tear %d at step %zu", tear, step) : "whole");
    return is_torn;
}

static void sync_until(struct history *history, size_t step)
{
    const struct phonebook *book = card_edit(history->desk.card, "")->book;
    LIST_FOR_EACH (const struct slot, slot, &book->slots)
        LIST_FOR_EACH (const struct field, field, &slot->entry)
            strings_add(test_mem, &history->seen, field->value);
    bool is_torn = sync_once(history, step);
    if (history->desk.job.is_held) {
        resolve_hold(history);
        is_torn = sync_once(history, step);
    }
    for (size_t who = 0; who < history->person_count; who++) {
        struct person *person = &history->people[who];
        person->is_in_doubt = is_torn;
        person->phone_changed_identity = false;
        person->client_touched &= is_torn;
        person->phone_touched = false;
        for (size_t kind = 0; kind < TRACKED; kind++)
            person->client_wrote[kind] &= is_torn;
    }
}

static void restart(struct history *history)
{
    struct error err;
    db_close(history->desk.db);
    expect_ok(db_open(history->location, test_folder(), &history->desk.db, &err), &err);
}

/* The checks. */

/* Commas are escaped in a vCard, so values are sought by the mark that they start with. */
static bool mentions(const char *text, const char *value)
{
    const char *mark = strchr(value, '7');
    return !mark || strstr(text, arena_printf(test_mem, "%.6s", mark));
}

static void check_contact(struct history *history, const struct contact *contact, size_t *on_card)
{
    struct book book = desk_book(&history->desk);
    struct contact_standing standing;
    struct error err;
    expect_ok(standing_of_contact(test_mem, history->desk.db, &book, contact, &standing, &err), &err);
    if (standing.standing == STANDING_OVERFLOW)
        return;
    require(history, standing.standing == STANDING_ON_CARD, "not on the card:", contact->uid);
    const struct placement *placement = &standing.placements.items[0];
    const struct slot *slot = phonebook_slot(card_edit(history->desk.card, "")->book,
                                             (uint16_t)(placement->set << 8 | placement->record));
    const char *held =
        arena_printf(test_mem, "%s %s", entry_text(&slot->entry), entry_text(&standing.shortfalls));
    LIST_FOR_EACH (const struct field, field, &slot->entry)
        require(history, mentions(vcard_brief(contact->vcard), field->value),
                "only on the card:", field->value);
    struct vcard *card = parse(contact->vcard);
    for (size_t kind = 0; kind < TRACKED; kind++)
        VCARD_FOR_EACH (property, card, properties[kind])
            require(history, mentions(held, vcard_text(property)), "only in the book:", vcard_text(property));
    ++*on_card;
}

static void check_convergence(struct history *history)
{
    int64_t seq = desk_book(&history->desk).seq;
    const char *steps = desk_sync(&history->desk);
    require(history, steps[0] == '\0' && desk_book(&history->desk).seq == seq,
            "a second sync did more:", steps);
    struct contacts contacts = desk_contacts(&history->desk);
    struct book_standing standing = desk_standing(&history->desk);
    size_t on_card = 0;
    LIST_FOR_EACH (const struct contact, contact, &contacts)
        check_contact(history, contact, &on_card);
    require(history, on_card == standing.used && standing.pending == 0, "an entry has no contact", "");
    require(history, standing.overflow == 0 || standing.used == standing.capacity,
            "overflow beside a free slot", "");
    const char *fault = card_audit(history->desk.card);
    require(history, !fault || (history->has_careless_phone && strstr(fault, "EF_PUID")), "audit:", fault);
}

static void check_values(struct history *history)
{
    const char *current = client_list(&history->desk), *ever = client_history(&history->desk, NULL);
    struct contacts contacts = desk_contacts(&history->desk);
    size_t copies[MOST_PEOPLE] = { 0 };
    LIST_FOR_EACH (const struct contact, contact, &contacts)
        copies[person_of(vcard_text(vcard_find(parse(contact->vcard), "FN")))]++;
    for (size_t who = 0; who < history->person_count; who++) {
        const struct person *person = &history->people[who];
        const char *name = arena_printf(test_mem, "person %zu", who);
        require(history, copies[who] <= (person->must_be_gone ? 0U : 1U), "one copy too many of", name);
        require(history, copies[who] > 0 || !person->must_exist, "no copy of", name);
        for (size_t kind = 0; kind < TRACKED; kind++)
            require(history, !person->expected[kind] || mentions(current, person->expected[kind]),
                    "not current:", person->expected[kind]);
    }
    for (size_t i = 0; i < history->seen.count; i++)
        require(history, mentions(ever, history->seen.items[i]), "not in history:", history->seen.items[i]);
    for (size_t i = 0; i < history->retired.count; i++)
        require(history, !mentions(current, history->retired.items[i]),
                "came back:", history->retired.items[i]);
}

static void make_card(struct history *history)
{
    static const char *const layouts[] = { PBR_SJA2,        PBR_SHARED,  PBR_ANNEX_G, PBR_TS48,
                                           PBR_NO_COUNTERS, PBR_NO_EXT1, NULL };
    struct card_shape shape = {
        .pbr = layouts[draw(&history->random, COUNT_OF(layouts))],
        .slots = 2 + draw(&history->random, 14),
        .type2_records = 1 + draw(&history->random, 8),
        .type3_records = 1 + draw(&history->random, 5),
        .iccid = arena_printf(test_mem, "8999%015lu", (unsigned long)history->seed),
    };
    history->desk = (struct desk){ history->desk.db, card_make(shape), shape.iccid, "" };
    history->has_careless_phone = one_in(history, 2);
    static const char *const counters[] = { "4F23", "4F24" };
    for (size_t i = 0; card_edit(history->desk.card, "")->book->layout->cc && i < COUNT_OF(counters); i++)
        if (one_in(history, 3))
            card_put(history->desk.card, counters[i], 1,
                     arena_printf(test_mem, "ff%02zx", 0xFF - draw(&history->random, 20)));
    for (size_t left = draw(&history->random, 16); left > 0; left--)
        phone_adds(history);
}

static void happen(struct history *history)
{
    size_t lot = draw(&history->random, 100);
    if (lot < 14)
        client_adds(history);
    else if (lot < 40)
        client_changes(history, lot < 20);
    else if (lot < 48)
        phone_adds(history);
    else if (lot < 64)
        phone_edits(history);
    else if (lot < 69)
        phone_deletes(history);
    else if (lot < 74)
        phone_moves(history);
    else if (lot < 99)
        sync_until(history, lot < 82 ? SIZE_MAX : draw(&history->random, 20));
    else
        restart(history);
}

static void histories_converge_and_lose_nothing(void **state)
{
    (void)state;
    struct db *db = NULL;
    char location[512];
    for (uint64_t seed = first_seed; seed < first_seed + history_count; seed++) {
        struct error err;
        if ((seed - first_seed) % HISTORIES_PER_STORE == 0) {
            db_close(db);
            (void)snprintf(location, sizeof location, "%s", test_store_location());
            expect_ok(db_open(location, test_folder(), &db, &err), &err);
        }
        struct history history = { .seed = seed, .random = seed, .location = location, .desk.db = db };
        make_card(&history);
        sync_until(&history, SIZE_MAX);
        for (size_t i = 0; i < EVENTS; i++)
            happen(&history);
        sync_until(&history, SIZE_MAX);
        check_convergence(&history);
        check_values(&history);
        db = history.desk.db;
        arena_release(test_mem);
    }
    db_close(db);
}

int main(int argc, char **argv)
{
    if (argc == 3) {
        first_seed = strtoull(argv[1], NULL, 10);
        history_count = strtoull(argv[2], NULL, 10);
    }
    const struct CMUnitTest tests[] = { cmocka_unit_test(histories_converge_and_lose_nothing) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
