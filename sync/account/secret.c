#include "sync/account/secret.h"

#include <pthread.h>
#include <semaphore.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "base/random.h"

enum {
    ARGON2_RUNS_AT_ONCE = 2,
    DIGEST_LEN = 16,
    PASSWORD_GROUP_LEN = 4,
    PASSWORD_LEN = 5 * (PASSWORD_GROUP_LEN + 1) - 1,
};

/* Crockford's base 32, which leaves out the letters that are mistaken for digits. */
static const char password_alphabet[] = "0123456789abcdefghjkmnpqrstvwxyz";

static sem_t argon2_turns;
static uint8_t fingerprint_key[crypto_generichash_KEYBYTES];

static void initialise(void)
{
    if (sodium_init() < 0)
        abort();
    sem_init(&argon2_turns, 0, ARGON2_RUNS_AT_ONCE);
    random_fill(fingerprint_key, sizeof fingerprint_key);
}

static void ensure_initialised(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, initialise);
}

static void take_argon2_turn(void)
{
    ensure_initialised();
    while (sem_wait(&argon2_turns) != 0)
        continue;
}

static bool hash_into(char hash[static crypto_pwhash_STRBYTES], const char *password)
{
    take_argon2_turn();
    int result = crypto_pwhash_str_alg(hash, password, strlen(password), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                                       crypto_pwhash_MEMLIMIT_INTERACTIVE, crypto_pwhash_ALG_ARGON2ID13);
    sem_post(&argon2_turns);
    return result == 0;
}

bool secret_hash_password(struct arena *mem, const char *password, const char **hash, struct error *err)
{
    char *text = ARENA_NEW(mem, char, crypto_pwhash_STRBYTES);
    *hash = text;
    return hash_into(text, password) ||
           error_set(err, ERROR_BUSY, "there is not enough memory to hash a password");
}

bool secret_password_matches(const char *hash, const char *password)
{
    if (!hash) {
        char unused[crypto_pwhash_STRBYTES];
        hash_into(unused, password);
        return false;
    }
    take_argon2_turn();
    int result = crypto_pwhash_str_verify(hash, password, strlen(password));
    sem_post(&argon2_turns);
    return result == 0;
}

void secret_wipe(char *secret)
{
    if (secret)
        sodium_memzero(secret, strlen(secret));
}

char *secret_digest(struct arena *mem, struct bytes bytes)
{
    uint8_t digest[DIGEST_LEN];
    ensure_initialised();
    crypto_generichash(digest, sizeof digest, bytes.data, bytes.len, NULL, 0);
    return hex_encode(mem, (struct bytes){ digest, sizeof digest });
}

struct fingerprint secret_fingerprint(const char *const *texts, size_t count)
{
    struct fingerprint print;
    crypto_generichash_state state;
    ensure_initialised();
    crypto_generichash_init(&state, fingerprint_key, sizeof fingerprint_key, sizeof print);
    for (size_t i = 0; i < count; i++)
        crypto_generichash_update(&state, (const uint8_t *)texts[i], strlen(texts[i]) + 1);
    crypto_generichash_final(&state, (uint8_t *)&print, sizeof print);
    return print;
}

bool secret_fingerprints_equal(struct fingerprint a, struct fingerprint b)
{
    return sodium_memcmp(&a, &b, sizeof a) == 0;
}

static bool is_dash_at(size_t index)
{
    return index % (PASSWORD_GROUP_LEN + 1) == PASSWORD_GROUP_LEN;
}

char *secret_new_password(struct arena *mem)
{
    uint8_t draws[PASSWORD_LEN];
    random_fill(draws, sizeof draws);
    char *password = ARENA_NEW(mem, char, PASSWORD_LEN + 1);
    for (size_t i = 0; i < PASSWORD_LEN; i++)
        password[i] = (char)(is_dash_at(i) ? '-' : password_alphabet[draws[i] % strlen(password_alphabet)]);
    return password;
}

bool secret_looks_generated(const char *password)
{
    size_t len = 0;
    while (password[len] && (password[len] == '-') == is_dash_at(len))
        len++;
    return len == PASSWORD_LEN && !password[len];
}
