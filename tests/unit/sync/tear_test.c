/* A sync is broken at every step, in every way, and the next one must finish the job. */
#include "tests/unit/sync/support/desk.h"

#include <string.h>

#define LONG_A "1111111111111111111111111111111111111111123"
#define LONG_B "222222222222222222222"

enum aftermath {
    NOTHING_ELSE,
    PHONE_ADDS,       /* into the first free slot and records, which the torn plan may have meant to use */
    PHONE_EDITS,      /* an entry that the plan changes, in a field that it does not */
    RECOVERY_IS_TORN, /* again and again, one step further each time */
    AFTERMATHS,
};

static const char *const contacts[][3] = {
    /* UID, before, after */
    { "gone", "FN:Gone|TEL:" LONG_A "|TEL;TYPE=HOME:5|EMAIL:gone@x|CATEGORIES:Old", NULL },
    { "edit", "FN:Edit|TEL:" LONG_B "|TEL;TYPE=WORK:7|EMAIL:e@x|NICKNAME:Ed",
      "FN:Edited|TEL:7|TEL;TYPE=FAX:" LONG_B "9|NICKNAME:Ed" },
    { "stay", "FN:Stay|TEL:8", "FN:Stay|TEL:8" },
    { "new1", NULL, "FN:New 1|TEL:" LONG_B "|TEL;TYPE=CAR:3|EMAIL:n@x|NICKNAME:N|CATEGORIES:Kin" },
    { "new2", NULL, "FN:New 2|TEL:4|EMAIL:m@x|CATEGORIES:Kin" },
};

static struct desk prepare(struct db *db, const char *pbr, bool rolls_over)
{
    static unsigned serial;
    const char *iccid = arena_printf(test_mem, "8999%015u", ++serial);
    struct desk desk = { db, card_make((struct card_shape){ pbr, 6, 6, 8, iccid }), iccid, "" };
    desk_sync(&desk);
    for (size_t i = 0; i < COUNT_OF(contacts); i++)
        if (contacts[i][1])
            client_put(&desk, contacts[i][0], contacts[i][1]);
    if (rolls_over)
        card_put(desk.card, "4F24", 1, "fffb"); /* the second new entry finds no UID left */
    desk_sync(&desk);
    for (size_t i = 0; i < COUNT_OF(contacts); i++)
        if (contacts[i][2])
            client_put(&desk, contacts[i][0], contacts[i][2]);
        else
            client_delete(&desk, contacts[i][0]);
    return desk;
}

/* The entries in an order that does not depend on their slots. */
static const char *sorted_entries(const struct desk *desk)
{
    static const char *const names[] = { "Gone", "Edit", "Edited", "Stay", "New 1", "New 2" };
    const struct phonebook *book = card_edit(desk->card, "")->book;
    struct strings entries = { 0 };
    for (size_t i = 0; i < COUNT_OF(names); i++)
        LIST_FOR_EACH (const struct slot, slot, &book->slots)
            if (strcmp(entry_value(&slot->entry, FIELD_NAME), names[i]) == 0)
                strings_add(test_mem, &entries, entry_text(&slot->entry));
    return strings_join(test_mem, &entries, "; ");
}

static void expect_no_cut_number(const struct desk *desk)
{
    assert_int_equal(phonebook_warnings(card_edit(desk->card, "")->book).count, 0);
}

/* Gives what the client should then be served, from what it was served before. */
static const char *suffer(struct desk *desk, enum aftermath aftermath, const char *served)
{
    struct editor *phone = card_edit(desk->card, "");
    if (aftermath == PHONE_ADDS) {
        size_t free = (size_t)(editor_free_slot(phone, FORMAT_NUMBER) - phone->book->slots.items);
        phone_store(desk, PHONE_CAREFUL, free, "name=Phone|number=" LONG_B "0|nickname=P");
        bool has_sne = file_set_field(phone->book->layout->sets.items, FIELD_NICKNAME, 0);
        return arena_printf(test_mem, "%s; FN:Phone|TEL;TYPE=CELL:" LONG_B "0%s", served,
                            has_sne ? "|NICKNAME:P" : "");
    }
    if (aftermath == PHONE_EDITS && file_set_field(phone->book->layout->sets.items, FIELD_NICKNAME, 0)) {
        const struct field_file *sne = file_set_field(phone->book->layout->sets.items, FIELD_NICKNAME, 0);
        uint8_t record =
            phone->book->slots.items[1].field_records[sne - phone->book->layout->sets.items[0].fields.items];
        sne->file->data[(record - 1U) * sne->file->record_len] = 'R';
        char *changed = arena_strdup(test_mem, served);
        strstr(changed, "NICKNAME:Ed")[strlen("NICKNAME:")] = 'R';
        return changed;
    }
    for (size_t step = 0; aftermath == RECOVERY_IS_TORN && desk_tear(desk, step, TEAR_BY_KILL); step += 2)
        expect_no_cut_number(desk);
    return served;
}

static void tear_everywhere(const char *pbr, bool rolls_over)
{
    struct desk store = desk_open((struct card_shape){ 0 });
    struct desk whole = prepare(store.db, pbr, rolls_over);
    desk_sync(&whole);
    for (size_t run = 0; run < whole.job.plan.count * AFTERMATHS; run++) {
        size_t step = run / AFTERMATHS;
        enum aftermath aftermath = run % AFTERMATHS;
        struct desk desk = prepare(store.db, pbr, rolls_over);
        const char *row = arena_printf(test_mem, "step %zu, aftermath %d", step, aftermath);
        const char *served = client_list(&desk);
        assert_true(desk_tear(&desk, step, (step + aftermath) % TEAR_KINDS));
        expect_no_cut_number(&desk);
        served = suffer(&desk, aftermath, served);
        desk_sync(&desk);
        expect_text(row, client_list(&desk), served);
        if (aftermath != PHONE_EDITS)
            expect_text(row, sorted_entries(&desk), sorted_entries(&whole));
        assert_int_equal(desk_standing(&desk).used, 4 + (aftermath == PHONE_ADDS));
        expect_text(row, card_audit(desk.card) ? card_audit(desk.card) : "", "");
        expect_text(row, desk_sync(&desk), "");
    }
    desk_close(&store);
}

static void type_2_and_3_files_recover(void **state)
{
    (void)state;
    tear_everywhere(PBR_SJA2, false);
}

static void a_torn_renumbering_is_finished(void **state)
{
    (void)state;
    tear_everywhere(PBR_SHARED, true);
}

static void a_2g_sim_recovers(void **state)
{
    (void)state;
    tear_everywhere(NULL, false);
}

static void recovery_raises_cc_again(void **state)
{
    (void)state;
    struct desk desk = desk_open((struct card_shape){ PBR_SJA2 });
    desk_sync(&desk);
    client_put(&desk, "a", "FN:A|EMAIL:a@x");
    desk_tear(&desk, 2, TEAR_AFTER_WRITE);
    expect_text("half an entry", card_entries(desk.card, ""), "name=A");
    assert_int_equal(desk_standing(&desk).pending, 1);
    expect_card(&desk, "name=A|email=a@x");
    expect_record(desk.card, "4F23", 1, "0002");
    desk_close(&desk);
}

static void what_the_card_acknowledged_is_the_phones_to_delete(void **state)
{
    (void)state;
    struct desk desk = desk_open((struct card_shape){ 0 });
    desk_sync(&desk);
    client_put(&desk, "a", "FN:A");
    client_put(&desk, "b", "FN:B");
    desk_tear(&desk, 1, TEAR_BEFORE_WRITE);
    phone_store(&desk, PHONE_CAREFUL, 0, NULL);
    expect_card(&desk, "name=B");
    desk_close(&desk);
}

static void a_stand_in_number_does_not_hide_a_renamed_entry(void **state)
{
    (void)state;
    struct desk desk = desk_open((struct card_shape){ .type3_records = 1 });
    desk_sync(&desk);
    client_put(&desk, "a", "FN:A|TEL:" LONG_B);
    desk_sync(&desk);
    client_put(&desk, "a", "FN:A|TEL:" LONG_B "9|TEL:5");
    desk_tear(&desk, 0, TEAR_BY_KILL);
    expect_text("while its own chain is in the way", card_entries(desk.card, ""), "name=A|number=5");
    phone_store(&desk, PHONE_CAREFUL, 0, "name=B|number=5");
    expect_card(&desk, "name=B|number=" LONG_B "9");
    expect_text("served", client_list(&desk), "FN:B|TEL:" LONG_B "9|TEL:5");
    desk_close(&desk);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(type_2_and_3_files_recover),
        cmocka_unit_test(a_torn_renumbering_is_finished),
        cmocka_unit_test(a_2g_sim_recovers),
        cmocka_unit_test(recovery_raises_cc_again),
        cmocka_unit_test(a_stand_in_number_does_not_hide_a_renamed_entry),
        cmocka_unit_test(what_the_card_acknowledged_is_the_phones_to_delete),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
