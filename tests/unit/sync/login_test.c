#include "sync/account/login.h"

#include <string.h>

#include "sync/account/device_passwords.h"
#include "sync/account/throttle.h"
#include "sync/account/users.h"
#include "tests/unit/sync/support/shelf.h"

static struct error err;
static struct principal who;
static const bool yes = true;

static struct user add_cy(struct shelf *shelf)
{
    struct user user;
    expect_ok(users_add(test_mem, shelf->db, &shelf->ada, &(struct user_fields){ "cy", "first password" },
                        &user, &err),
              &err);
    return user;
}

static bool log_in(struct shelf *shelf, const char *name, const char *password, const char *address)
{
    return login_check(test_mem, shelf->db, &(struct login){ name, password, address }, &who, &err);
}

static size_t fail_until_throttled(const char *address, const char *name)
{
    size_t count = 0;
    while (throttle_attempt(address, name ? name : arena_printf(test_mem, "user%zu", count), &err))
        count++;
    return count;
}

static void a_remembered_login_ends_with_its_password_or_account(void **state)
{
    struct shelf *shelf = *state;
    struct user cy = add_cy(shelf);
    assert_true(strncmp(cy.password_hash, "$argon2id$", strlen("$argon2id$")) == 0);
    expect_ok(log_in(shelf, "cy", "first password", "192.0.2.1") &&
                  users_change(test_mem, shelf->db, &who, &cy,
                               &(struct user_change){ .password = "second password" }, &err),
              &err);
    expect_refusal(log_in(shelf, "cy", "first password", "192.0.2.1"), &err, ERROR_UNAUTHENTICATED);
    expect_ok(log_in(shelf, "cy", "second password", "192.0.2.1"), &err);
    expect_refusal(
        users_change(test_mem, shelf->db, &who, &cy, &(struct user_change){ .is_admin = &yes }, &err), &err,
        ERROR_FORBIDDEN);
    expect_ok(users_change(test_mem, shelf->db, &shelf->ada, &cy,
                           &(struct user_change){ .is_disabled = &yes }, &err),
              &err);
    expect_refusal(log_in(shelf, "cy", "second password", "192.0.2.1"), &err, ERROR_UNAUTHENTICATED);
}

static void failures_elsewhere_lock_nobody_out(void **state)
{
    add_cy(*state);
    assert_int_equal(fail_until_throttled("192.0.2.66", "cy"), 10);
    expect_ok(log_in(*state, "cy", "first password", "192.0.2.2"), &err);
    expect_refusal(log_in(*state, "cy", "first password", "192.0.2.66"), &err, ERROR_THROTTLED);
}

static void failures_next_door_spare_a_client_until_they_are_a_flood(void **state)
{
    add_cy(*state);
    expect_ok(log_in(*state, "cy", "first password", "192.0.2.3"), &err);
    fail_until_throttled("192.0.2.3", "cy");
    expect_ok(log_in(*state, "cy", "first password", "192.0.2.3"), &err);
    for (int i = 0; i < 400; i++)
        expect_refusal(log_in(*state, "cy", "guess", "192.0.2.3"), &err, ERROR_THROTTLED);
    expect_refusal(log_in(*state, "cy", "first password", "192.0.2.3"), &err, ERROR_THROTTLED);
}

static void an_address_has_one_allowance_for_all_names_and_its_whole_network(void **state)
{
    (void)state;
    assert_int_equal(fail_until_throttled("2001:db8:0:1::1", NULL), 50);
    assert_int_equal(fail_until_throttled("2001:db8:0:1:ffff::2", NULL), 0);
    assert_int_equal(fail_until_throttled("2001:db8:0:2::1", NULL), 50);
}

static void a_device_password_is_limited_never_throttled_and_revocable(void **state)
{
    struct shelf *shelf = *state;
    struct device_password device;
    const char *password = NULL;
    expect_ok(device_passwords_add(test_mem, shelf->db, &shelf->ada, "iPad", &shelf->book, &device, &password,
                                   &err),
              &err);
    fail_until_throttled("192.0.2.4", "ada");
    expect_ok(log_in(shelf, "ada", password, "192.0.2.4"), &err);
    expect_text("who", who.who, "ada (iPad)");
    assert_true(who.is_device && who.only_book == shelf->book.id &&
                who.permissions == (PERMISSION_READ | PERMISSION_WRITE));
    expect_refusal(log_in(shelf, "bob", password, "192.0.2.5"), &err, ERROR_UNAUTHENTICATED);
    expect_refusal(device_passwords_revoke(shelf->db, &shelf->bob, device.id, &err), &err, ERROR_NOT_FOUND);
    expect_ok(device_passwords_revoke(shelf->db, &shelf->ada, device.id, &err), &err);
    expect_refusal(log_in(shelf, "ada", password, "192.0.2.5"), &err, ERROR_UNAUTHENTICATED);
}

static void the_last_administrator_stays(void **state)
{
    struct shelf *shelf = *state;
    struct user ada;
    expect_ok(users_find(test_mem, shelf->db, &shelf->ada, "ada", &ada, &err), &err);
    expect_refusal(users_change(test_mem, shelf->db, &shelf->ada, &ada,
                                &(struct user_change){ .is_disabled = &yes }, &err),
                   &err, ERROR_CONFLICT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_SHELF(a_remembered_login_ends_with_its_password_or_account),
        WITH_SHELF(failures_elsewhere_lock_nobody_out),
        WITH_SHELF(failures_next_door_spare_a_client_until_they_are_a_flood),
        cmocka_unit_test(an_address_has_one_allowance_for_all_names_and_its_whole_network),
        WITH_SHELF(a_device_password_is_limited_never_throttled_and_revocable),
        WITH_SHELF(the_last_administrator_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
