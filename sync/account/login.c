#include "sync/account/login.h"

#include <pthread.h>

#include "base/clock.h"
#include "base/log.h"
#include "db/device_passwords.h"
#include "sync/account/secret.h"
#include "sync/account/throttle.h"

enum {
    CACHE_SIZE = 4096,
    NAME_LOCKS = 64,
};

static pthread_mutex_t cache_lock = PTHREAD_MUTEX_INITIALIZER;
static struct accepted {
    struct fingerprint key;
    int64_t until;
} cache[CACHE_SIZE];

/* With the stored hash in the key, a new password ends the entry. With the address in it, the cache is no
 * way round the throttle for anybody elsewhere. */
static struct fingerprint key_of(const struct login *login, const char *hash)
{
    const char *texts[] = { login->address, login->name, login->password, hash ? hash : "" };
    return secret_fingerprint(texts, COUNT_OF(texts));
}

static bool is_remembered(struct fingerprint key)
{
    pthread_mutex_lock(&cache_lock);
    struct accepted entry = cache[key.low % CACHE_SIZE];
    pthread_mutex_unlock(&cache_lock);
    return secret_fingerprints_equal(entry.key, key) && clock_steady() < entry.until;
}

static void remember(struct fingerprint key)
{
    pthread_mutex_lock(&cache_lock);
    cache[key.low % CACHE_SIZE] = (struct accepted){ key, clock_steady() + CLOCK_HOUR };
    pthread_mutex_unlock(&cache_lock);
}

/* A client that is already logged in carries on while another at its address is throttled, unless that one is
 * fast enough to use the cache for guessing. */
static bool passes_by_cache(const struct login *login, struct fingerprint key)
{
    return !throttle_is_flooding(login->address) && is_remembered(key);
}

static bool verify(const struct login *login, const char *hash, struct fingerprint key, struct error *err)
{
    if (!throttle_attempt(login->address, login->name, err))
        return false;
    if (!secret_password_matches(hash, login->password)) {
        /* Without the name: people type passwords there. */
        log_warning("failed login from %s", login->address);
        return error_set(err, ERROR_UNAUTHENTICATED, "wrong user name or password");
    }
    throttle_forgive(login->address, login->name);
    remember(key);
    return true;
}

/* Clients open several connections at once. They take turns by name, so that only the first pays for
 * Argon2id, and the rest do not count as guesses. */
static bool check_password(const struct login *login, const char *hash, struct error *err)
{
    static pthread_cond_t turn_ended = PTHREAD_COND_INITIALIZER;
    static bool is_taken[NAME_LOCKS];
    struct fingerprint key = key_of(login, hash);
    if (passes_by_cache(login, key))
        return true;

    bool *turn = &is_taken[secret_fingerprint(&login->name, 1).low % NAME_LOCKS];
    pthread_mutex_lock(&cache_lock);
    while (*turn)
        pthread_cond_wait(&turn_ended, &cache_lock);
    *turn = true;
    pthread_mutex_unlock(&cache_lock);

    bool ok = passes_by_cache(login, key) || verify(login, hash, key, err);

    pthread_mutex_lock(&cache_lock);
    *turn = false;
    pthread_cond_broadcast(&turn_ended);
    pthread_mutex_unlock(&cache_lock);
    return ok;
}

static bool admit_device(struct arena *mem, struct db *db, const struct user *user,
                         const struct device_password *device, struct principal *who, struct error *err)
{
    if (!principal_of_user(user, who, err))
        return false;
    who->who = arena_printf(mem, "%s (%s)", user->name, device->name);
    who->permissions = PERMISSION_READ | PERMISSION_WRITE;
    who->is_device = true;
    who->only_book = device->book_id;
    /* Reading must go on working when the disk is full. */
    struct error ignored;
    if (clock_now() - device->last_used > CLOCK_HOUR)
        db_device_password_touch(db, device->id, &ignored);
    return true;
}

bool login_check(struct arena *mem, struct db *db, const struct login *login, struct principal *who,
                 struct error *err)
{
    struct user user = { 0 };
    if (!db_user_by_name(mem, db, login->name, &user, err) && err->kind != ERROR_NOT_FOUND)
        return false;

    /* A generated password cannot be guessed, so it is never throttled. */
    struct device_password device;
    bool is_device = false;
    if (secret_looks_generated(login->password) &&
        !db_device_password_by_digest(mem, db, user.id, secret_digest(mem, bytes_of(login->password)),
                                      &device, &is_device, err))
        return false;
    if (is_device)
        return admit_device(mem, db, &user, &device, who, err);
    return check_password(login, user.password_hash, err) && principal_of_user(&user, who, err);
}

bool login_confirm(struct arena *mem, struct db *db, const struct login *login, struct error *err)
{
    struct user user;
    if (db_user_by_name(mem, db, login->name, &user, err) && check_password(login, user.password_hash, err))
        return true;
    if (err->kind == ERROR_UNAUTHENTICATED)
        error_record(err, ERROR_FORBIDDEN, "current_password", "that is not your current password");
    return false;
}
