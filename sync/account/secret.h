/* Hashing secrets with libsodium, and making them. Any thread may call. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

/* Argon2id, for what a person chose. Each run takes 64 MiB, so callers queue for their turn. */
bool secret_hash_password(struct arena *mem, const char *password, const char **hash, struct error *err);

/* With `hash` NULL it takes as long, and gives false. */
bool secret_password_matches(const char *hash, const char *password);

/* Overwrites a password or a PIN that has been used. NULL is allowed. */
void secret_wipe(char *secret);

/* 128 bits of BLAKE2b in hex: for ETags, and for secrets that we generated and so cannot be guessed. */
char *secret_digest(struct arena *mem, struct bytes bytes);

/* A quick hash under a key that only this process has, for tables in memory. */
struct fingerprint {
    uint64_t high, low;
};

struct fingerprint secret_fingerprint(const char *const *texts, size_t count);
bool secret_fingerprints_equal(struct fingerprint a, struct fingerprint b);

/* 100 random bits that are easy to copy by hand, such as "k7mq-2xpd-w9fh-t4cz-b6rn". */
char *secret_new_password(struct arena *mem);
bool secret_looks_generated(const char *password);
