#include "codec/sim/plan.h"

#include <assert.h>
#include <string.h>

void plan_write(struct arena *mem, struct plan *plan, struct sim_file *file, size_t record,
                struct bytes content)
{
    struct bytes old = sim_file_record(file, record);
    if (old.len == 0 || bytes_equal(old, content))
        return;
    assert(content.len == old.len);
    *LIST_PUSH(mem, plan) =
        (struct plan_step){ file->path, record, arena_copy(mem, old), arena_copy(mem, content) };
    memcpy(sim_file_place(file, record), content.data, content.len);
}

void plan_append(struct arena *mem, struct plan *plan, const struct plan *more)
{
    LIST_FOR_EACH (const struct plan_step, step, more)
        *LIST_PUSH(mem, plan) = *step;
}

void plan_apply(const struct plan *plan, size_t count, struct snapshot *snapshot)
{
    for (size_t i = 0; i < size_min(count, plan->count); i++) {
        const struct plan_step *step = &plan->items[i];
        struct sim_file *file = snapshot_find(snapshot, step->path);
        if (step->new_bytes.len > 0 && sim_file_record(file, step->record).len == step->new_bytes.len)
            memcpy(sim_file_place(file, step->record), step->new_bytes.data, step->new_bytes.len);
    }
}
