/* Changing one value in our vCard, and no other byte of it. `ours` is an item of that vCard; `old` and `new`
 * are the other side's. */
#pragma once

#include "sync/engine/items.h"

void patch_add(struct vcard *card, const struct item *new);

/* Gives `ours` the value of `new`, which was `old` to them; NULL if it was nothing. */
void patch_change(const struct item *ours, const struct item *old, const struct item *new);

void patch_remove(const struct item *ours);
