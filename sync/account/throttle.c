/* Each failure adds to a debt of time, which runs down with the clock. */
#include "sync/account/throttle.h"

#include <arpa/inet.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/clock.h"
#include "sync/account/secret.h"

struct rule {
    const char *name;
    int64_t burst;    /* failures allowed in a row */
    int64_t interval; /* after those, one in each */
};

static const struct rule one_name = { "name", .burst = 10, .interval = 10 * CLOCK_SECOND };
static const struct rule all_names = { "address", .burst = 50, .interval = 2 * CLOCK_SECOND };
static const struct rule refusals = { "refusals", .burst = 300, .interval = CLOCK_SECOND };

struct debt {
    struct fingerprint key;
    int64_t paid_at;
};

enum {
    SETS = 512,
    WAYS = 8,
    IPV6_NETWORK_LEN = 8,
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct debt debts[SETS][WAYS];

/* Until a login has been refused nobody can be flooding, which spares every request a hash and the lock. */
static atomic_bool has_refused;

/* One subscriber has a whole /64 of IPv6 addresses. */
static struct fingerprint key_of(const struct rule *rule, const char *address, const char *name)
{
    uint8_t ipv6[sizeof(struct in6_addr)];
    char network[INET6_ADDRSTRLEN];
    if (inet_pton(AF_INET6, address, ipv6) == 1) {
        memset(ipv6 + IPV6_NETWORK_LEN, 0, sizeof ipv6 - IPV6_NETWORK_LEN);
        address = inet_ntop(AF_INET6, ipv6, network, sizeof network);
    }
    const char *texts[] = { rule->name, address, name };
    return secret_fingerprint(texts, COUNT_OF(texts));
}

/* The key's own debt, or else the smallest of its set, which is the one to make way. */
static struct debt *place_of(struct fingerprint key)
{
    struct debt *set = debts[key.low % SETS];
    struct debt *smallest = set;
    for (struct debt *debt = set; debt < set + WAYS; debt++) {
        if (secret_fingerprints_equal(debt->key, key))
            return debt;
        if (debt->paid_at < smallest->paid_at)
            smallest = debt;
    }
    return smallest;
}

static int64_t owed(struct fingerprint key)
{
    const struct debt *debt = place_of(key);
    int64_t rest = debt->paid_at - clock_steady();
    return secret_fingerprints_equal(debt->key, key) && rest > 0 ? rest : 0;
}

static bool is_exhausted(const struct rule *rule, const char *address, const char *name)
{
    return owed(key_of(rule, address, name)) > (rule->burst - 1) * rule->interval;
}

static void charge(const struct rule *rule, const char *address, const char *name, int failures)
{
    struct fingerprint key = key_of(rule, address, name);
    int64_t debt = owed(key) + failures * rule->interval;
    int64_t most = 2 * rule->burst * rule->interval;
    *place_of(key) = (struct debt){ key, clock_steady() + (debt < most ? debt : most) };
}

bool throttle_attempt(const char *address, const char *name, struct error *err)
{
    pthread_mutex_lock(&lock);
    bool is_refused = is_exhausted(&one_name, address, name) || is_exhausted(&all_names, address, "");
    if (is_refused) {
        has_refused = true;
        charge(&refusals, address, "", 1);
    } else {
        charge(&one_name, address, name, 1);
        charge(&all_names, address, "", 1);
    }
    pthread_mutex_unlock(&lock);
    return !is_refused ||
           error_set(err, ERROR_THROTTLED, "too many failed logins from this address: wait a little");
}

void throttle_forgive(const char *address, const char *name)
{
    pthread_mutex_lock(&lock);
    charge(&one_name, address, name, -1);
    charge(&all_names, address, "", -1);
    pthread_mutex_unlock(&lock);
}

bool throttle_is_flooding(const char *address)
{
    if (!has_refused)
        return false;
    pthread_mutex_lock(&lock);
    bool is_flooding = is_exhausted(&refusals, address, "");
    pthread_mutex_unlock(&lock);
    return is_flooding;
}
