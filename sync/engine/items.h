/* The core of the merge. Each side is flattened to items, one for each value, so that values are told apart
 * by what they say and not by their order or their parameters, which other writers change freely. */
#pragma once

#include "sync/merge.h"

struct item {
    const char *property;
    const char *value; /* as it is compared: a number as dialled, components joined by a control character */
    const char *label; /* of a number, or "" */
    bool may_be_cut;   /* it may be only the start of our value */
    struct vcard_property *source; /* NULL for a field of a card's entry */
};

struct items LIST_OF(struct item);

/* Every value of the card, but for empty ones and for bookkeeping such as UID and REV. */
struct items items_of_vcard(const struct vcard *card);

/* Makes in `ours` what changed from `before` to `after`, and gives whether there was a conflict. */
bool items_merge(struct vcard *ours, const struct items *before, const struct items *after,
                 enum merge_rule rule);
