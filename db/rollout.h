/* How far a directory has come on the cards that follow it. */
#pragma once

#include "base/list.h"
#include "db/db.h"

#define ROLLOUT_UP_TO_DATE "up_to_date"
#define ROLLOUT_PENDING "pending"
#define ROLLOUT_SHORT_OF_ROOM "short_of_room"

/* Each following book counts once. */
struct rollout {
    size_t up_to_date, pending, short_of_room;
};

struct follower {
    int64_t book_id;
    const char *book, *iccid; /* `book` is the public id */
    const char *state;        /* one of the three above */
};

struct followers LIST_OF(struct follower);

bool db_rollout_count(struct db *db, int64_t directory_id, struct rollout *rollout, struct error *err);

/* In the order of the books' ids, from after `after_id`. With `state` NULL, those in any state. */
bool db_rollout_list(struct arena *mem, struct db *db, int64_t directory_id, const char *state,
                     int64_t after_id, size_t limit, struct followers *followers, struct error *err);

/* Notes that the book's plan covers its directories as they are now. */
bool db_rollout_advance(struct db *db, int64_t book_id, struct error *err);

/* For a book that was read but could not be written: it is behind again with each directory whose entries a
 * phone has changed or deleted. */
bool db_rollout_review(struct db *db, int64_t book_id, struct error *err);
