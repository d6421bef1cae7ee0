/* A handset's session while one of its messages is dealt with. Open it, work, and save it, all in one
 * transaction: a message then counts whole or not at all. */
#pragma once

#include "db/handset_logins.h"
#include "db/handset_sessions.h"
#include "db/handsets.h"
#include "sync/book/books.h"
#include "sync/handset/fit.h"

struct handset_sync {
    struct arena *mem;
    struct db *db;
    struct handset_login login;
    struct principal who;
    struct book book;
    struct handset handset;
    struct handset_session session;
    struct handset_limits limits; /* for the protocol to fill in */
};

/* Finds the session whose last request had this digest, or else the one with this token, which may be NULL.
 * ERROR_UNAUTHENTICATED if there is none. */
bool handset_resume(struct handset_sync *sync, const char *request_digest, const char *token,
                    struct error *err);

struct handset_claim {
    const char *username, *device_id, *session_name;
    const char *address; /* the client's, for throttling */
    bool is_first_message;
    /* Whether the credentials that were sent are made from these; a NULL nonce asks for the bare password. */
    bool (*is_proved_by)(const void *self, const char *password, const char *nonce);
    const void *self;
};

/* Begins a session, or finds the one that a later message continues. The nonce that was used is spent, and
 * handset.nonce is the next. ERROR_UNAUTHENTICATED or ERROR_THROTTLED, with nothing written. */
bool handset_log_in(struct handset_sync *sync, const struct handset_claim *claim, struct error *err);

/* The nonce with which a device that was refused can try again. */
bool handset_challenge(struct handset_sync *sync, const char *device_id, const char **nonce,
                       struct error *err);

/* Whether a sync may go on from the handset's last anchor, rather than compare everything. */
bool handset_anchor_holds(const struct handset_sync *sync, const char *last_anchor);

/* Ours for this session. It says nothing of the session's token. */
const char *handset_server_anchor(const struct handset_sync *sync);

/* Makes the session's anchors those of the last sync. */
bool handset_succeed(struct handset_sync *sync, struct error *err);

bool handset_save(struct handset_sync *sync, struct error *err);
