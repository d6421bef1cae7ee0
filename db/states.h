/* What the engine remembers of cards and their books. The schema explains the columns. */
#pragma once

#include "db/db.h"

struct book_figures {
    struct bytes pbid; /* empty on a card without counters */
    int64_t cc, puid, used;
};

struct book_state {
    bool is_known; /* false, with the rest zeroed, before the book's first sync */
    struct book_figures now, planned;
    int64_t capacity;
    bool is_held, is_withheld, needs_pin2, is_renumbering;
    const char *warnings, *shared_steps; /* never NULL */
    const char *job;
};

bool db_book_state_get(struct arena *mem, struct db *db, int64_t book_id, struct book_state *state,
                       struct error *err);
bool db_book_state_write(struct db *db, int64_t book_id, const struct book_state *state, struct error *err);

struct card_state {
    const char *job;
    size_t step_count;
    int64_t synced_stamp, planned_stamp;
};

/* Zeroed for a card that was never read. */
bool db_card_state_get(struct arena *mem, struct db *db, const char *iccid, struct card_state *state,
                       struct error *err);

/* Leaves synced_stamp alone. The first `snapshot` ever given for a card is kept for good. */
bool db_card_state_plan(struct db *db, const char *iccid, const struct card_state *state,
                        struct bytes snapshot, struct bytes planned_snapshot, struct error *err);

/* What was planned for the card and its books becomes how they stand. */
bool db_card_state_confirm(struct db *db, const char *iccid, const char *job, struct error *err);

/* A number that changes with the card's books, their settings, their holds and their directories. */
bool db_card_stamp(struct db *db, const char *iccid, int64_t *stamp, struct error *err);

/* ERROR_NOT_FOUND for a card that was never read. */
bool db_last_snapshot(struct arena *mem, struct db *db, const char *iccid, struct bytes *snapshot,
                      struct error *err);
bool db_first_snapshot(struct arena *mem, struct db *db, const char *iccid, struct bytes *snapshot,
                       int64_t *time, struct error *err);
