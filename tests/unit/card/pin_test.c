#include "tests/unit/card/support/rig.h"

#include <string.h>

#include "card/pin.h"
#include "card/switches.h"
#include "codec/image/fixtures.h"

static const char *const both_classes[] = { "full", "2g" };
static struct error err;
static int tries_left;

static struct rig *locked(const char *profile)
{
    struct rig *rig = rig_make(profile, 4, 2);
    rig->image.pin.is_enabled = true;
    rig_insert(rig);
    return rig;
}

static bool offer(struct rig *rig, struct pin_offer pin)
{
    return card_offer_pin(rig->card, &pin, &tries_left, &err);
}

static bool can_read(struct rig *rig)
{
    struct snapshot snapshot;
    bool ok = card_read(test_mem, rig->card, READ_BOOKS, &snapshot, &err);
    assert_true(ok || card_asks_for(&err, SECRET_PIN));
    return ok;
}

static void a_wrong_pin_costs_one_try_and_the_right_one_opens(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(both_classes); i++) {
        struct rig *rig = locked(both_classes[i]);
        assert_false(can_read(rig));
        expect_error(offer(rig, (struct pin_offer){ SECRET_PIN, "12a4" }), &err, ERROR_MALFORMED,
                     "4 to 8 digits");
        expect_error(offer(rig, (struct pin_offer){ SECRET_PIN, "0000" }), &err, ERROR_FORBIDDEN, "wrong");
        assert_false(can_read(rig));
        assert_true(tries_left == 2 && rig->image.pin.tries_left == 2 && rig->pins_presented == 1);
        expect_ok(offer(rig, (struct pin_offer){ SECRET_PIN, "1234" }), &err);
        assert_true(can_read(rig));
        assert_null(strstr(buffer_text(&rig->trace), "31323334ffffffff"));
        assert_non_null(strstr(buffer_text(&rig->trace), "20000108 ******** -> 9000"));
    }
}

static void the_last_try_needs_force_and_the_puk_unblocks(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(both_classes); i++) {
        struct rig *rig = locked(both_classes[i]);
        rig->image.pin.tries_left = 1;
        expect_error(offer(rig, (struct pin_offer){ SECRET_PIN, "1234" }), &err, ERROR_CONFLICT,
                     "one try left");
        assert_true(tries_left == 1 && rig->pins_presented == 0);
        expect_error(offer(rig, (struct pin_offer){ SECRET_PIN, "0000", .is_forced = true }), &err,
                     ERROR_FORBIDDEN, "now blocked");
        expect_error(offer(rig, (struct pin_offer){ SECRET_PIN, "1234", .is_forced = true }), &err,
                     ERROR_CONFLICT, "is blocked");
        expect_error(offer(rig, (struct pin_offer){ SECRET_PIN, "4321", "11111111" }), &err, ERROR_FORBIDDEN,
                     "PUK is wrong");
        assert_int_equal(tries_left, 9);
        expect_ok(offer(rig, (struct pin_offer){ SECRET_PIN, "4321", "12345678" }), &err);
        rig_next_transaction(rig, true);
        assert_true(can_read(rig));
        expect_text("the new PIN", rig->image.pin.code, "4321");
    }
}

static void tries_that_the_card_does_not_tell_are_not_risked(void **state)
{
    (void)state;
    struct rig *rig = locked("standard");
    rig->image.quirks[QUIRK_ODD_STATUS] = true;
    assert_false(can_read(rig));
    expect_error(offer(rig, (struct pin_offer){ SECRET_PIN, "1234" }), &err, ERROR_CONFLICT, "does not tell");
    expect_ok(offer(rig, (struct pin_offer){ SECRET_PIN, "1234", .is_forced = true }), &err);
    rig_next_transaction(rig, true);
    assert_true(can_read(rig));
}

static void a_pin_is_presented_again_only_when_the_card_has_forgotten_it(void **state)
{
    (void)state;
    struct rig *rig = locked("standard");
    expect_ok(offer(rig, (struct pin_offer){ SECRET_PIN, "1234" }), &err);
    rig_next_transaction(rig, false);
    assert_true(can_read(rig) && rig->pins_presented == 1);
    rig_next_transaction(rig, true);
    rig->exchanges = 0;
    assert_true(can_read(rig) && rig->pins_presented == 2 && card_disturbances(rig->card) == 1);

    rig_insert(rig); /* letting go resets the card */
    assert_false(can_read(rig));
}

static void a_pin_that_somebody_has_changed_is_tried_once_and_forgotten(void **state)
{
    (void)state;
    for (int tries = 1; tries <= PIN_TRIES; tries++) {
        struct rig *rig = locked("standard");
        expect_ok(offer(rig, (struct pin_offer){ SECRET_PIN, "1234" }), &err);
        rig->image.pin.code[0] = '9';
        rig->image.pin.tries_left = tries;
        for (int i = 0; i < 3; i++) {
            rig_next_transaction(rig, true);
            assert_false(can_read(rig));
        }
        assert_int_equal(rig->image.pin.tries_left, tries == 1 ? 1 : tries - 1);
        assert_false(card_has_secret(rig->card, SECRET_PIN));
    }
}

static void a_disabled_pin_is_not_tried(void **state)
{
    (void)state;
    struct rig *rig = rig_make("standard", 4, 0);
    rig_insert(rig);
    expect_ok(offer(rig, (struct pin_offer){ SECRET_PIN, "0000" }), &err);
    assert_int_equal(rig->pins_presented, 0);
}

static void the_state_of_the_pins_costs_no_try(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(both_classes); i++) {
        struct rig *rig = locked(both_classes[i]);
        struct card_pins pins;
        rig->image.pin2.tries_left = 2;
        rig->image.pin.puk_tries_left = 7;
        expect_ok(card_query_pins(rig->card, &pins, &err), &err);
        assert_true(pins.is_locked && pins.pin.is_enabled && pins.pin.tries_left == 3 &&
                    pins.pin.unblock_tries_left == 7);
        assert_true(pins.pin2.tries_left == 2 && rig->pins_presented == 0);
    }
}

static void the_hidden_key_is_compared_and_not_traced(void **state)
{
    (void)state;
    struct rig *rig = rig_make("standard", 4, 0);
    rig_insert(rig);
    expect_error(offer(rig, (struct pin_offer){ SECRET_HIDDEN_KEY, "24680" }), &err, ERROR_FORBIDDEN,
                 "wrong");
    assert_false(card_has_secret(rig->card, SECRET_HIDDEN_KEY));
    expect_ok(offer(rig, (struct pin_offer){ SECRET_HIDDEN_KEY, "2468" }), &err);
    assert_true(card_has_secret(rig->card, SECRET_HIDDEN_KEY));
    assert_null(strstr(buffer_text(&rig->trace), "2468"));
}

static struct switch_state state_of(struct rig *rig, enum card_switch which)
{
    struct switch_state states[SWITCH_COUNT];
    expect_ok(card_get_switches(rig->card, states, &err), &err);
    return states[which];
}

static void fixed_dialling_needs_pin2(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(both_classes); i++) {
        struct rig *rig = rig_make(both_classes[i], 4, 1);
        const struct sim_file *est = snapshot_find(&rig->image.snapshot, FIXTURES_USIM_PATH "/6F56");
        const struct sim_file *adn = snapshot_find(&rig->image.snapshot, PATH_TELECOM "/6F3A");
        rig_insert(rig);
        assert_false(card_set_switch(rig->card, SWITCH_FIXED_DIALLING, true, &err));
        assert_true(card_asks_for(&err, SECRET_PIN2));
        expect_ok(offer(rig, (struct pin_offer){ SECRET_PIN2, "5678" }), &err);
        for (int is_on = 1; is_on >= 0; is_on--) {
            rig_next_transaction(rig, false);
            expect_ok(card_set_switch(rig->card, SWITCH_FIXED_DIALLING, is_on, &err), &err);
            assert_int_equal(est ? est->data[0] : adn->is_deactivated, is_on);
            assert_int_equal(state_of(rig, SWITCH_FIXED_DIALLING).is_on, is_on);
        }
    }
}

static void emergency_contacts_are_withheld_and_shown(void **state)
{
    (void)state;
    struct rig *rig = rig_make("full", 4, 0);
    rig_insert(rig);
    for (int is_on = 0; is_on <= 1; is_on++) {
        expect_ok(card_set_switch(rig->card, SWITCH_ICE, is_on, &err), &err);
        assert_int_equal(snapshot_find(&rig->image.snapshot, PATH_TELECOM "/6FE0")->is_deactivated, !is_on);
        assert_int_equal(snapshot_find(&rig->image.snapshot, PATH_TELECOM "/6FE1")->is_deactivated, !is_on);
        assert_int_equal(state_of(rig, SWITCH_ICE).is_on, is_on);
    }
    rig = rig_make("standard", 4, 0);
    rig_insert(rig);
    assert_false(state_of(rig, SWITCH_ICE).is_offered || state_of(rig, SWITCH_FIXED_DIALLING).is_offered);
    expect_error(card_set_switch(rig->card, SWITCH_ICE, true, &err), &err, ERROR_NOT_FOUND,
                 "no emergency contacts");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wrong_pin_costs_one_try_and_the_right_one_opens),
        cmocka_unit_test(the_last_try_needs_force_and_the_puk_unblocks),
        cmocka_unit_test(tries_that_the_card_does_not_tell_are_not_risked),
        cmocka_unit_test(a_pin_is_presented_again_only_when_the_card_has_forgotten_it),
        cmocka_unit_test(a_pin_that_somebody_has_changed_is_tried_once_and_forgotten),
        cmocka_unit_test(a_disabled_pin_is_not_tried),
        cmocka_unit_test(the_state_of_the_pins_costs_no_try),
        cmocka_unit_test(the_hidden_key_is_compared_and_not_traced),
        cmocka_unit_test(fixed_dialling_needs_pin2),
        cmocka_unit_test(emergency_contacts_are_withheld_and_shown),
    };
    return cmocka_run_group_tests(tests, NULL, rig_tear_down);
}
