#include "codec/sim/subscription.h"

#include "codec/sim/dir.h"

const struct sim_file *subscription_file(struct arena *mem, const struct snapshot *snapshot, uint16_t fid,
                                         const char *directory)
{
    struct applications usims = dir_usims(mem, snapshot);
    const struct sim_file *file =
        usims.count > 0 ? snapshot_find_in(snapshot, usims.items[0].path, fid) : NULL;
    return file || !directory ? file : snapshot_find_in(snapshot, directory, fid);
}
