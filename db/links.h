/* The links table: which contact is in which slot. The schema explains the columns. */
#pragma once

#include "base/list.h"
#include "db/db.h"

enum {
    LINK_STEP_TORN = -1
};

struct link {
    int64_t contact_id, part, slot, uid, seq, digest, step;
    bool is_lost;
    struct bytes agreed, planned, shortfalls;
};

struct links LIST_OF(struct link);

/* Those of one contact or, with `contact_id` 0, of the whole book; in the order of contact and part. */
bool db_links_list(struct arena *mem, struct db *db, int64_t book_id, int64_t contact_id, struct links *links,
                   struct error *err);

bool db_link_write(struct db *db, int64_t book_id, const struct link *link, struct error *err);
bool db_link_delete(struct db *db, int64_t book_id, const struct link *link, struct error *err);
bool db_links_delete_lost(struct db *db, int64_t book_id, struct error *err);

/* Settles the links of a card whose steps are among the first `steps_done`. */
bool db_links_confirm(struct db *db, const char *iccid, size_t steps_done, struct error *err);

/* Marks the steps of a card's unconfirmed links as torn, so that no later job confirms them. */
bool db_links_abandon(struct db *db, const char *iccid, struct error *err);

struct link_counts {
    size_t pending, overflow, lost;
};

bool db_links_count(struct db *db, int64_t book_id, struct link_counts *counts, struct error *err);
