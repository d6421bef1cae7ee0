#include "tests/unit/card/support/rig.h"

#include <string.h>

#include "card/apply.h"
#include "card/script.h"
#include "codec/image/fixtures.h"

struct job {
    struct rig *rig;
    struct snapshot before, wanted;
    struct plan plan;
    size_t steps_done;
    struct error err;
};

/* A plan that fills a blank card. */
static struct job job_for(const char *profile, size_t slots, size_t contacts, enum quirk quirk)
{
    struct job job = { rig_make(profile, slots, 0),
                       .wanted = rig_make(profile, slots, contacts)->image.snapshot };
    if (quirk != QUIRK_COUNT)
        job.rig->image.quirks[quirk] = true;
    rig_insert(job.rig);
    job.before = rig_read(job.rig, READ_BOOKS);
    struct snapshot working = snapshot_copy(test_mem, &job.before);
    for (size_t record = 1; record <= UINT8_MAX; record++) /* entry by entry, as a sync writes */
        LIST_FOR_EACH (struct sim_file, file, &working.files)
            if (!strstr(file->path, "6F44") && record <= file->record_count)
                plan_write(test_mem, &job.plan, file, record,
                           sim_file_record(snapshot_find(&job.wanted, file->path), record));
    job.rig->exchanges = 0;
    return job;
}

static bool apply(struct job *job)
{
    return card_apply(job->rig->card, &job->before, &job->plan, &job->steps_done, &job->err);
}

static void expect_applied(const char *row, struct job *job)
{
    expect_ok(apply(job), &job->err);
    assert_int_equal(job->steps_done, job->plan.count);
    expect_as_on_card(row, job->rig, &job->wanted);
}

static void a_plan_is_written_under_every_quirk(void **state)
{
    static const char *const profiles[] = { "annex-g", "2g" };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(profiles) * QUIRK_COUNT; i++) {
        struct job job = job_for(profiles[i / QUIRK_COUNT], 6, 9, i % QUIRK_COUNT);
        expect_ok(card_check_plan(job.rig->card, &job.before, &job.plan, &job.err), &job.err);
        expect_applied(arena_printf(test_mem, "%s, quirk %zu", profiles[i / QUIRK_COUNT], i % QUIRK_COUNT),
                       &job);
    }
}

static void filling_a_card_costs_about_one_exchange_a_record(void **state)
{
    (void)state;
    struct job job = job_for("standard", 0, 250, QUIRK_COUNT);
    rig_next_transaction(job.rig, false);
    expect_ok(card_check_plan(job.rig->card, &job.before, &job.plan, &job.err), &job.err);
    expect_applied("250 contacts", &job);
    assert_int_equal(job.rig->writes, job.plan.count);
    assert_in_range(job.rig->exchanges, 1000, job.plan.count * 11 / 10);
}

static void a_record_that_has_changed_is_noticed(void **state)
{
    (void)state;
    for (size_t contacts = 2; contacts <= 20; contacts += 18) { /* by reading, and by searching */
        struct job job = job_for("standard", 20, contacts, QUIRK_COUNT);
        snapshot_find(&job.rig->image.snapshot, RIG_PHONEBOOK "4F3A")->data[34] = 'X';
        expect_error(card_check_plan(job.rig->card, &job.before, &job.plan, &job.err), &job.err,
                     ERROR_CARD_CHANGED, "record 2 of " RIG_PHONEBOOK "4F3A");
    }
}

static void a_plan_that_strays_is_refused_whole(void **state)
{
    static const struct {
        const char *path;
        size_t record;
        const char *old_hex, *new_hex;
    } rows[] = {
        { FIXTURES_USIM_PATH "/6F56", 1, "00", "01" },                     /* not read */
        { PATH_ICCID, 1, "989900000000000010f7", "989900000000000010f8" }, /* in no book */
        { FIXTURES_USIM_PATH "/6F4C", 1, "00ffffffffffffffffffffffff",
          "02ffffffffffffffffffffffff" }, /* the issuer's */
        { RIG_PHONEBOOK "4F09", 0, "0000", "0100" },
        { RIG_PHONEBOOK "4F09", 5, "0000", "0100" },
        { RIG_PHONEBOOK "4F09", 4, "0000", "01" },
        { RIG_PHONEBOOK "4F09", 4, "0001", "0000" },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct job job = job_for("full", 4, 1, QUIRK_COUNT);
        *LIST_PUSH(test_mem, &job.plan) =
            (struct plan_step){ rows[i].path, rows[i].record, hex(rows[i].old_hex), hex(rows[i].new_hex) };
        expect_error(apply(&job), &job.err, ERROR_FORBIDDEN, rows[i].path);
        assert_int_equal(job.rig->exchanges, 0);
    }
}

static bool is_write(struct bytes command)
{
    return command.data[1] == INS_UPDATE_RECORD || command.data[1] == INS_UPDATE_BINARY;
}

static void pull_at_write(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    if (is_write(command) && rig->writes == rig->fault_at)
        rig_reply(reply, "");
}

static void only_acknowledged_steps_count(void **state)
{
    (void)state;
    for (size_t n = 1;; n++) {
        struct job job = job_for("standard", 4, 2, QUIRK_COUNT);
        job.rig->meddle = pull_at_write;
        job.rig->fault_at = n;
        if (apply(&job)) {
            assert_int_equal(n, job.plan.count + 1);
            return;
        }
        assert_int_equal(job.err.kind, ERROR_CARD_GONE);
        assert_int_equal(job.steps_done, n - 1);
    }
}

static void report_fault_but_write(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    (void)rig;
    if (is_write(command))
        rig_reply(reply, "6581");
}

/* Spoils the first rig->fault_at writes of EF_ADN. */
static void spoil_writes(struct rig *rig, struct bytes command, struct raw_reply *reply)
{
    if (!is_write(command) || !strstr(rig->virtual.file->path, "4F3A") || rig->fault_at == 0)
        return;
    rig->fault_at--;
    rig->virtual.file->data[(command.data[2] - 1U) * rig->virtual.file->record_len] ^= 0x55;
    rig_reply(reply, "6581");
}

static void a_memory_fault_is_read_back_and_retried(void **state)
{
    (void)state;
    struct job job = job_for("standard", 4, 2, QUIRK_COUNT);
    job.rig->meddle = report_fault_but_write;
    expect_applied("written after all", &job);
    assert_int_equal(job.rig->writes, job.plan.count);

    job = job_for("standard", 4, 2, QUIRK_COUNT);
    job.rig->meddle = spoil_writes;
    job.rig->fault_at = 2;
    expect_applied("right the third time", &job);

    job = job_for("standard", 4, 2, QUIRK_COUNT);
    job.rig->meddle = spoil_writes;
    job.rig->fault_at = 3;
    expect_error(apply(&job), &job.err, ERROR_CARD_REFUSED,
                 "record 1 of " RIG_PHONEBOOK "4F3A: the card's memory failed (6581)");
    assert_true(
        bytes_all(sim_file_record(snapshot_find(&job.rig->image.snapshot, RIG_PHONEBOOK "4F3A"), 1), 0xFF));
}

static void a_script_does_what_the_plan_says(void **state)
{
    static const char *const profiles[] = { "local", "2g" };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(profiles); i++) {
        struct job job = job_for(profiles[i], 4, 3, QUIRK_COUNT);
        struct buffer script = { .mem = test_mem };
        expect_ok(script_of_plan(&script, &job.before, &job.plan, &job.err), &job.err);
        virtual_reset(&job.rig->virtual);
        char *rest = buffer_text(&script);
        assert_non_null(strstr(rest, i == 0 ? "\n00 A4 08 0C 06 7F 10 5F 3A 4F 3A\n00 DC 01 04 22 41 64 61 "
                                            : "\nA0 A4 00 00 02 6F 3A\nA0 DC 01 04 1E 41 64 61 "));
        for (char *line; (line = strsep(&rest, "\n"));) {
            struct raw_reply reply;
            if (line[0] && line[0] != '#')
                virtual_answer(&job.rig->virtual, hex(line), &reply);
        }
        expect_as_on_card(profiles[i], job.rig, &job.wanted);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plan_is_written_under_every_quirk),
        cmocka_unit_test(filling_a_card_costs_about_one_exchange_a_record),
        cmocka_unit_test(a_record_that_has_changed_is_noticed),
        cmocka_unit_test(a_plan_that_strays_is_refused_whole),
        cmocka_unit_test(only_acknowledged_steps_count),
        cmocka_unit_test(a_memory_fault_is_read_back_and_retried),
        cmocka_unit_test(a_script_does_what_the_plan_says),
    };
    return cmocka_run_group_tests(tests, NULL, rig_tear_down);
}
