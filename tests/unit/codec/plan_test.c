#include "tests/unit/support/check.h"

#include "codec/sim/plan.h"

static void a_plan_holds_only_records_that_differ(void **state)
{
    (void)state;
    uint8_t data[] = { 0xFF, 0xFF, 0x01, 0x02 };
    struct snapshot card = { 0 };
    *LIST_PUSH(test_mem, &card.files) =
        (struct sim_file){ .path = "3F00/7F10/6F3A", .record_len = 2, .record_count = 2, .data = data };
    struct snapshot draft = snapshot_copy(test_mem, &card);
    struct sim_file *file = snapshot_find_in(&draft, PATH_TELECOM, 0x6F3A);
    struct plan plan = { 0 };

    plan_write(test_mem, &plan, file, 2, hex("0102"));
    plan_write(test_mem, &plan, file, 3, hex("0506"));
    plan_write(test_mem, &plan, file, 1, hex("0304"));
    plan_write(test_mem, &plan, file, 1, hex("0708"));

    assert_int_equal(plan.count, 2);
    expect_hex("a step starts from the one before", plan.items[1].old_bytes, "0304");
    plan_apply(&plan, 1, &card);
    expect_hex("half of the plan", (struct bytes){ data, sizeof data }, "0304 0102");
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(a_plan_holds_only_records_that_differ) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
