/* Random histories of client edits, phone edits, tears and restarts over random layouts, checked against a
 * simple model of who wrote what. `model_test FIRST COUNT` runs the histories with those seeds, and tells the
 * story of a single one. */
#include "tests/unit/sync/support/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sync/engine/hold.h"
#include "tests/unit/db/support/store.h"

enum {
    HISTORIES_IN_CI = 300,
    HISTORIES_PER_STORE = 100,
    EVENTS = 30,
};

static uint64_t first_seed = 1, history_count = HISTORIES_IN_CI;

static void require(const struct history *history, bool holds, const char *what, const char *value)
{
    if (!holds)
        fail_msg("history %lu: %s %s\n  card: %s\n  book: %s", (unsigned long)history->seed, what, value,
                 card_entries(history->desk.card, ""), client_list(&history->desk));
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
    struct vcard *card = parse_vcard(contact->vcard);
    for (size_t kind = 0; kind < TRACKED; kind++)
        VCARD_FOR_EACH (property, card, tracked_properties[kind])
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
        copies[person_of(vcard_text(vcard_find(parse_vcard(contact->vcard), "FN")))]++;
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
