/* The three-way merge, by field. A card and a SyncML phone are alike in this: each holds less than the whole
 * vCard. So what one of them changed is the difference between what it last held and what it holds now, and
 * only that is made in our vCard, whose other bytes stay. Pure. */
#pragma once

#include "codec/sim/entry.h"
#include "codec/vcard/contact.h"

/* Whose value stands where both sides changed one field. Merging again the other way gives the vCard that
 * history keeps as the conflict. */
enum merge_rule {
    MERGE_OURS_WIN,
    MERGE_THEIRS_WIN,
};

struct entry_change {
    const struct entry *before, *after;
    size_t name_size; /* of the card's name field, which tells a cut name from a changed one */
    enum name_order name_order;
    bool is_further_part; /* its name, such as "Ann/W", is not the contact's */
};

/* Both give whether there was a conflict. */

bool merge_entry(struct vcard *ours, const struct entry_change *change, enum merge_rule rule);

/* `sent` is what the phone was given or last gave us, and `returned` what it has now; their versions may
 * differ from ours. With `sent` NULL, the phone's values are added to ours. */
bool merge_vcard(struct vcard *ours, struct vcard *sent, struct vcard *returned, enum merge_rule rule);
