/* What each handset holds of each contact. A handset's changes are told from `held`, and ours from `etag`, so
 * neither depends on a sync having ended well. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct handset_link {
    int64_t handset_id;
    int64_t number; /* small, and never used again: our id for the contact, towards this handset */
    int64_t contact_id;

    const char *luid;        /* the handset's id for it, or NULL */
    const char *former_luid; /* the same before a slow sync began, until the handset names it again */
    bool awaits_map;         /* the handset has taken it, but not yet told its LUID */
    bool is_due;             /* there may be something to send */
    const char *name_key, *number_key; /* while it has no LUID: to find it by content */

    const char *etag;    /* of the version that the handset is in step with, or NULL */
    struct bytes held;   /* that version as the handset has it */
    bool is_own_wording; /* `held` came from the handset; otherwise it is what we sent */

    const char *offer; /* names our command that awaits its Status, or is NULL */
    const char *offered_etag;
    struct bytes offered; /* empty for a deletion */
};

struct handset_links LIST_OF(struct handset_link);

/* Each leaves link->number 0 if there is none. */
bool db_handset_link_by_number(struct arena *mem, struct db *db, int64_t handset_id, int64_t number,
                               struct handset_link *link, struct error *err);
bool db_handset_link_by_luid(struct arena *mem, struct db *db, int64_t handset_id, const char *luid,
                             struct handset_link *link, struct error *err);
bool db_handset_link_by_former_luid(struct arena *mem, struct db *db, int64_t handset_id, const char *luid,
                                    struct handset_link *link, struct error *err);
bool db_handset_link_by_offer(struct arena *mem, struct db *db, int64_t handset_id, const char *offer,
                              struct handset_link *link, struct error *err);
bool db_handset_link_next_due(struct arena *mem, struct db *db, int64_t handset_id, int64_t after_number,
                              struct handset_link *link, struct error *err);

/* These two set only number, contact_id, luid and etag. The second gives up to `limit` links for each key. */
bool db_handset_links_list(struct arena *mem, struct db *db, int64_t handset_id, struct handset_links *links,
                           struct error *err);
bool db_handset_links_by_keys(struct arena *mem, struct db *db, int64_t handset_id, const char *name_key,
                              const char *number_key, size_t limit, struct handset_links *links,
                              struct error *err);

bool db_handset_link_save(struct db *db, const struct handset_link *link, struct error *err);
bool db_handset_link_delete(struct db *db, const struct handset_link *link, struct error *err);

/* Deletes the link to a contact, provided that the handset has never been offered it. */
bool db_handset_link_delete_unsent(struct db *db, int64_t handset_id, int64_t contact_id, bool *is_deleted,
                                   struct error *err);

/* For all of a handset's links. */
bool db_handset_links_withdraw_offers(struct db *db, int64_t handset_id, struct error *err);
bool db_handset_links_doubt_luids(struct db *db, int64_t handset_id, struct error *err);
bool db_handset_links_delete(struct db *db, int64_t handset_id, struct error *err);
