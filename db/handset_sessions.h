/* All that a SyncML session remembers from one message to the next, so that any node can take the next. */
#pragma once

#include "db/db.h"

/* The values are stored. */
enum handset_phase {
    HANDSET_OPENING = 0,   /* packages 1 and 2 */
    HANDSET_OPENED = 1,    /* package 3, up to its first Sync */
    HANDSET_RECEIVING = 2, /* the rest of package 3 */
    HANDSET_SENDING = 3,   /* package 4 */
    HANDSET_MAPPING = 4,   /* package 5 */
    HANDSET_ENDING = 5,    /* package 6, or the rest of a session that has failed */
};

/* The values are the codes of an Alert. */
enum handset_mode {
    HANDSET_NO_MODE = 0,
    HANDSET_TWO_WAY = 200,
    HANDSET_SLOW = 201,
    HANDSET_ONE_WAY_FROM_CLIENT = 202,
    HANDSET_REFRESH_FROM_CLIENT = 203,
    HANDSET_ONE_WAY_FROM_SERVER = 204,
    HANDSET_REFRESH_FROM_SERVER = 205,
};

/* Whether all contacts are compared or replaced, rather than changes exchanged. */
static inline bool handset_mode_is_whole(enum handset_mode mode)
{
    return mode == HANDSET_SLOW || mode == HANDSET_REFRESH_FROM_CLIENT || mode == HANDSET_REFRESH_FROM_SERVER;
}

struct handset_session {
    int64_t handset_id;
    const char *token; /* unguessable; it stands for the login in later messages */
    const char *name;  /* the handset's own SessionID */
    int64_t expires;

    enum handset_phase phase;
    bool owes_package; /* the handset has closed its package, and we have not closed ours */
    enum handset_mode mode;
    const char *store, *handset_store; /* what the handset calls our contacts, and its own */
    const char *anchor;                /* the handset's next */
    size_t max_message_size;

    int64_t sent_number; /* the last link that has been sent whole */
    size_t sent_len;     /* how much of the next one has, in chunks */

    const char *chunk_luid; /* of the large object that is arriving, or NULL */
    size_t chunk_total;
    struct bytes chunks;

    struct bytes backlog; /* commands that did not fit into the last response */

    const char *request_digest; /* of the last request, to answer its repetition with `response` */
    struct bytes response;
};

/* Each leaves session->handset_id 0 if there is none that is good at `now`. */
bool db_handset_session_by_token(struct arena *mem, struct db *db, const char *token, int64_t now,
                                 struct handset_session *session, struct error *err);
bool db_handset_session_by_request(struct arena *mem, struct db *db, const char *digest, int64_t now,
                                   struct handset_session *session, struct error *err);
bool db_handset_session_by_name(struct arena *mem, struct db *db, int64_t handset_id, const char *name,
                                int64_t now, struct handset_session *session, struct error *err);

/* Replaces the handset's session. Call it in a transaction. */
bool db_handset_session_save(struct db *db, const struct handset_session *session, struct error *err);
