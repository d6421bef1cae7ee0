/* The core of the merge, for cards and phones alike. */
#pragma once

#include "sync/engine/items.h"
#include "sync/engine/merge.h"

/* Makes in `ours` what changed from `before` to `after`, and gives whether there was a conflict. */
bool three_way_merge(struct vcard *ours, const struct items *before, const struct items *after,
                     enum merge_rule rule);
