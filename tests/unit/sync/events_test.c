/* What takes days on a running server: back-off, giving up, leases and expiry. */
#include "tests/unit/support/check.h"

#include "base/clock.h"
#include "sync/fleet/audit.h"
#include "sync/fleet/events.h"
#include "sync/fleet/expiry.h"
#include "sync/fleet/webhooks.h"
#include "tests/unit/db/support/store.h"

static struct error err;

static void emit(struct db *db, const char *detail)
{
    expect_ok(events_emit(db, &(struct event){ .type = EVENT_CARD_FAILED, .detail = detail }, &err), &err);
}

static struct webhook add_webhook(struct db *db)
{
    struct webhook webhook = { .url = "http://example.org/" };
    expect_ok(webhooks_add(test_mem, db, &principal_operator, &webhook, &err), &err);
    return webhook;
}

static struct delivery claim(struct db *db)
{
    struct delivery delivery;
    expect_ok(webhooks_claim(test_mem, db, &delivery, &err), &err);
    return delivery;
}

/* Gives the webhook as it was, and ends its back-off and its lease. */
static struct webhook let_time_pass(struct db *db, int64_t id)
{
    struct webhook before;
    expect_ok(db_webhook_get(test_mem, db, id, &before, &err), &err);
    struct webhook after = before;
    after.due = after.claimed_until = 0;
    expect_ok(db_webhook_update(test_mem, db, &after, &err), &err);
    return before;
}

static void an_event_is_dropped_after_a_day_of_failures(void **state)
{
    struct db *db = *state;
    struct webhook webhook = add_webhook(db);
    int64_t waited = 0;
    emit(db, "first");
    emit(db, "second");
    for (int attempt = 0; attempt < WEBHOOK_ATTEMPTS; attempt++) {
        struct delivery delivery = claim(db);
        assert_string_equal(delivery.event.detail, "first");
        expect_ok(webhooks_settle(test_mem, db, &delivery, "refused", &err), &err);
        webhook = let_time_pass(db, webhook.id);
        assert_in_range(webhook.due - webhook.last_attempt, 0, CLOCK_HOUR);
        waited += webhook.due - webhook.last_attempt;
    }
    assert_in_range(waited, 24 * CLOCK_HOUR, 25 * CLOCK_HOUR);
    assert_int_equal(webhook.dropped, 1);
    assert_string_equal(claim(db).event.detail, "second");
}

static void another_node_takes_over_only_when_the_lease_ends(void **state)
{
    struct db *db = *state;
    struct webhook webhook = add_webhook(db);
    emit(db, "first");
    emit(db, "second");
    assert_string_equal(claim(db).event.detail, "first");
    assert_int_equal(claim(db).event.id, 0);
    let_time_pass(db, webhook.id);
    assert_string_equal(claim(db).event.detail, "first");
}

static void an_event_of_a_failed_transaction_is_never_seen(void **state)
{
    struct db *db = *state;
    add_webhook(db);
    expect_ok(db_begin(db, &err), &err);
    emit(db, "undone");
    assert_false(db_end(db, false, &err));
    emit(db, "kept");
    assert_string_equal(claim(db).event.detail, "kept");
}

static bool has_gap_after(struct db *db, int64_t last_seen)
{
    struct event_cursor cursor;
    expect_ok(events_open(db, &last_seen, &cursor, &err), &err);
    return cursor.has_gap;
}

static size_t count_audit_entries(struct db *db)
{
    struct audit_entries entries = { 0 };
    expect_ok(
        audit_list(test_mem, db, &principal_operator, &(struct audit_filter){ .limit = 9 }, &entries, &err),
        &err);
    return entries.count;
}

static void each_kind_expires_in_its_own_time(void **state)
{
    struct db *db = *state;
    add_webhook(db);
    emit(db, "first");
    emit(db, "second");
    expect_ok(expiry_run(db, clock_now() + (EVENT_DAYS - 1) * CLOCK_DAY, &err), &err);
    assert_false(has_gap_after(db, 1));
    expect_ok(expiry_run(db, clock_now() + (EVENT_DAYS + 1) * CLOCK_DAY, &err), &err);
    assert_true(has_gap_after(db, 1));
    assert_false(has_gap_after(db, 2));
    assert_int_equal(claim(db).webhook.id, 0);
    assert_int_equal(count_audit_entries(db), 1);
    expect_ok(expiry_run(db, clock_now() + (AUDIT_DAYS + 1) * CLOCK_DAY, &err), &err);
    assert_int_equal(count_audit_entries(db), 0);
}

#define WITH_STORE(test) cmocka_unit_test_setup_teardown(test, open_store, close_store)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_STORE(an_event_is_dropped_after_a_day_of_failures),
        WITH_STORE(another_node_takes_over_only_when_the_lease_ends),
        WITH_STORE(an_event_of_a_failed_transaction_is_never_seen),
        WITH_STORE(each_kind_expires_in_its_own_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
