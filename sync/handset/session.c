#include "sync/handset/session.h"

#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "sync/account/secret.h"
#include "sync/account/throttle.h"
#include "sync/handset/logins.h"

enum {
    SESSION_PATIENCE = 30 * CLOCK_MINUTE, /* between two messages */
    TOKEN_BYTES = 16,
    NONCE_BYTES = 8,
    ANCHOR_DIGITS = 8,
    HANDSETS_PER_LOGIN = 8,
    CHALLENGES_KEPT = 10000,
};

static bool refuse(struct error *err)
{
    return error_set(err, ERROR_UNAUTHENTICATED, "wrong user name or password");
}

bool handset_resume(struct handset_sync *sync, const char *request_digest, const char *token,
                    struct error *err)
{
    struct handset_session *session = &sync->session;
    int64_t now = clock_now();
    if (!db_handset_session_by_request(sync->mem, sync->db, request_digest, now, session, err))
        return false;
    if (!session->handset_id && token &&
        !db_handset_session_by_token(sync->mem, sync->db, token, now, session, err))
        return false;
    if (!session->handset_id)
        return error_set(err, ERROR_UNAUTHENTICATED, "there is no such session");
    return db_handset_by_id(sync->mem, sync->db, session->handset_id, &sync->handset, err) &&
           db_handset_login_by_id(sync->mem, sync->db, sync->handset.login_id, &sync->login, err) &&
           handset_login_open(sync->mem, sync->db, &sync->login, &sync->who, &sync->book, err);
}

/* A client that has never been given a nonce uses an empty one, which is good for a login's first use. */
static bool check_claim(struct handset_sync *sync, const struct handset_claim *claim, struct error *err)
{
    const char *challenge;
    if (!db_handset_login_by_username(sync->mem, sync->db, claim->username, &sync->login, err) ||
        !db_handset_by_device(sync->mem, sync->db, sync->login.id, claim->device_id, &sync->handset, err) ||
        !db_handset_challenge(sync->mem, sync->db, claim->device_id, &challenge, err))
        return false;
    const char *nonces[] = { sync->handset.nonce, challenge, sync->login.last_used ? NULL : "" };
    bool is_proved = sync->login.id && claim->is_proved_by(claim->self, sync->login.password, NULL);
    for (size_t i = 0; i < COUNT_OF(nonces) && sync->login.id && !is_proved; i++)
        is_proved = nonces[i] && claim->is_proved_by(claim->self, sync->login.password, nonces[i]);
    return is_proved || refuse(err);
}

static bool open_session(struct handset_sync *sync, const struct handset_claim *claim, struct error *err)
{
    struct handset *handset = &sync->handset;
    if (!handset->id) {
        *handset = (struct handset){ .login_id = sync->login.id, .device_id = claim->device_id };
        if (!db_handset_insert(sync->db, handset, HANDSETS_PER_LOGIN, err))
            return false;
    }
    handset->nonce = random_hex(sync->mem, NONCE_BYTES);
    if (!db_handset_session_by_name(sync->mem, sync->db, handset->id, claim->session_name, clock_now(),
                                    &sync->session, err))
        return false;
    if (claim->is_first_message || !sync->session.handset_id)
        sync->session = (struct handset_session){ .handset_id = handset->id,
                                                  .token = random_hex(sync->mem, TOKEN_BYTES),
                                                  .name = claim->session_name };
    return true;
}

bool handset_log_in(struct handset_sync *sync, const struct handset_claim *claim, struct error *err)
{
    if (!throttle_attempt(claim->address, claim->username, err) || !check_claim(sync, claim, err) ||
        !handset_login_open(sync->mem, sync->db, &sync->login, &sync->who, &sync->book, err))
        return false;
    throttle_forgive(claim->address, claim->username);
    sync->login.last_used = clock_now();
    return db_handset_login_save_times(sync->db, &sync->login, err) &&
           db_handset_challenge_delete(sync->db, claim->device_id, err) && open_session(sync, claim, err);
}

/* A nonce stays until it is used, so a stranger who claims the device's id cannot spoil it. */
bool handset_challenge(struct handset_sync *sync, const char *device_id, const char **nonce,
                       struct error *err)
{
    if (!db_handset_challenge(sync->mem, sync->db, device_id, nonce, err))
        return false;
    if (*nonce)
        return true;
    *nonce = random_hex(sync->mem, NONCE_BYTES);
    return db_handset_challenge_insert(sync->db, device_id, *nonce, CHALLENGES_KEPT, err);
}

bool handset_anchor_holds(const struct handset_sync *sync, const char *last_anchor)
{
    const struct handset *handset = &sync->handset;
    return handset->anchor && strcmp(handset->anchor, last_anchor) == 0 &&
           strcmp(handset->epoch, sync->book.epoch) == 0;
}

const char *handset_server_anchor(const struct handset_sync *sync)
{
    return arena_printf(sync->mem, "%.*s", ANCHOR_DIGITS,
                        secret_digest(sync->mem, bytes_of(sync->session.token)));
}

bool handset_succeed(struct handset_sync *sync, struct error *err)
{
    sync->handset.anchor = sync->session.anchor;
    sync->handset.server_anchor = handset_server_anchor(sync);
    sync->handset.epoch = sync->book.epoch;
    sync->login.last_synced = clock_now();
    return db_handset_login_save_times(sync->db, &sync->login, err);
}

bool handset_save(struct handset_sync *sync, struct error *err)
{
    sync->session.expires = clock_now() + SESSION_PATIENCE;
    return db_handset_update(sync->db, &sync->handset, err) &&
           db_handset_session_save(sync->db, &sync->session, err);
}
