/* Basic and MD5 logins (SyncML Sync Protocol, chapter 3). */
#include <gnutls/crypto.h>
#include <sodium.h>
#include <string.h>

#include "base/log.h"
#include "codec/text/ascii.h"
#include "codec/text/base64.h"
#include "codec/text/utf8.h"
#include "server/syncml/elements.h"

#define AUTH_BASIC "syncml:auth-basic"
#define AUTH_MD5 "syncml:auth-md5"

enum {
    MD5_LEN = 16
};

struct credentials {
    const struct exchange *exchange;
    bool is_md5;
    const char *username;
    struct bytes proof; /* the password, or the digest */
};

/* Empty where a system policy forbids MD5. */
static struct bytes md5(struct arena *mem, const char *text)
{
    uint8_t *digest = ARENA_NEW(mem, uint8_t, MD5_LEN);
    bool ok = gnutls_hash_fast(GNUTLS_DIG_MD5, text, strlen(text), digest) == 0;
    return (struct bytes){ digest, ok ? MD5_LEN : 0 };
}

static struct bytes expected_digest(const struct credentials *credentials, const char *password,
                                    const char *nonce)
{
    struct arena *mem = credentials->exchange->mem;
    const char *secret = arena_printf(mem, "%s:%s", credentials->username, password);
    if (!credentials->exchange->dialect.version->has_plain_md5)
        secret = base64_encode(mem, md5(mem, secret));
    return md5(mem, arena_printf(mem, "%s:%s", secret, nonce));
}

static bool is_proved_by(const void *self, const char *password, const char *nonce)
{
    const struct credentials *credentials = self;
    if (credentials->is_md5 != (nonce != NULL))
        return false;
    struct bytes expected = nonce ? expected_digest(credentials, password, nonce) : bytes_of(password);
    return expected.len > 0 && expected.len == credentials->proof.len &&
           sodium_memcmp(expected.data, credentials->proof.data, expected.len) == 0;
}

/* Format is not asked: phones leave it out both when they use base 64 and when they do not. */
static struct credentials read_credentials(const struct exchange *exchange, const struct xml *cred)
{
    struct credentials credentials = { exchange, .is_md5 = strcmp(element_text(exchange, cred, "Meta/Type"),
                                                                  AUTH_MD5) == 0 };
    const struct xml *data = xml_child(cred, NULL, "Data");
    credentials.proof = data ? data->text : (struct bytes){ 0 };
    if (!credentials.is_md5 || credentials.proof.len != MD5_LEN)
        base64_decode(exchange->mem, credentials.proof, &credentials.proof);
    credentials.username = credentials.is_md5
                               ? element_text(exchange, exchange->header, "Source/LocName")
                               : utf8_repair(exchange->mem, ascii_take_until(&credentials.proof, ':'));
    return credentials;
}

static bool challenge(struct exchange *exchange, enum status status, bool is_md5, struct error *err)
{
    exchange->header_status = status;
    exchange->challenge_type = is_md5 ? AUTH_MD5 : AUTH_BASIC;
    return !is_md5 || handset_challenge(&exchange->sync, exchange->device_id, &exchange->nonce, err);
}

bool credentials_check(struct exchange *exchange, struct error *err)
{
    const struct xml *cred = xml_child(exchange->header, NULL, "Cred");
    if (!cred)
        return challenge(exchange, STATUS_MISSING_CREDENTIALS, true, err);
    struct credentials credentials = read_credentials(exchange, cred);
    if (!*credentials.username) /* early phones do not say whose digest it is */
        return challenge(exchange, STATUS_WRONG_CREDENTIALS, false, err);
    struct handset_claim claim = {
        .username = credentials.username,
        .device_id = exchange->device_id,
        .session_name = element_text(exchange, exchange->header, "SessionID"),
        .address = exchange->address,
        .is_first_message = strcmp(exchange->message_id, "1") == 0 || commands_begin_a_sync(exchange->body),
        .is_proved_by = is_proved_by,
        .self = &credentials,
    };
    if (handset_log_in(&exchange->sync, &claim, err)) {
        /* One that logs in again in mid-session has not followed the RespURI; 200 asks it to keep doing
         * so. */
        exchange->header_status = exchange->sync.session.request_digest ? STATUS_OK : STATUS_LOGGED_IN;
        exchange->challenge_type = credentials.is_md5 ? AUTH_MD5 : NULL;
        exchange->nonce = exchange->sync.handset.nonce;
        return true;
    }
    if (err->kind == ERROR_THROTTLED) {
        exchange->header_status = STATUS_UNAVAILABLE;
        return true;
    }
    if (err->kind != ERROR_UNAUTHENTICATED)
        return false;
    log_info("SyncML login from %s refused: %s", exchange->address, err->text);
    return challenge(exchange, STATUS_WRONG_CREDENTIALS, credentials.is_md5, err);
}
