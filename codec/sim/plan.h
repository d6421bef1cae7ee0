/* A write plan: the records to change on a card, in an order that is safe to interrupt at any step. */
#pragma once

#include "codec/sim/snapshot.h"

struct plan_step {
    const char *path;
    size_t record; /* from 1; a transparent file is one record, written whole */
    struct bytes old_bytes, new_bytes;
};

struct plan LIST_OF(struct plan_step);

/* Appends a step and makes it in `file`, so that later steps start from it. A record that already holds
 * `content`, or that the file lacks, adds nothing. `content` has the file's record length. */
void plan_write(struct arena *mem, struct plan *plan, struct sim_file *file, size_t record,
                struct bytes content);

void plan_append(struct arena *mem, struct plan *plan, const struct plan *more);

/* Makes the first `count` steps in a snapshot, as the card has. */
void plan_apply(const struct plan *plan, size_t count, struct snapshot *snapshot);
