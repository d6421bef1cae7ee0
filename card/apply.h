/* Carries a write plan out. `snapshot` is what the plan was made from. */
#pragma once

#include "card/card.h"
#include "codec/sim/plan.h"

/* Makes sure that the card still holds the old bytes of every record in the plan: ERROR_CARD_CHANGED if not.
 * A plan from a snapshot of the same transaction needs no check. */
bool card_check_plan(struct card *card, const struct snapshot *snapshot, const struct plan *plan,
                     struct error *err);

/* Writes the steps in order, and counts in *steps_done those that the card acknowledged, also on failure.
 * A plan that goes outside the files of the card's books, or whose old bytes are not the snapshot's, is
 * ERROR_FORBIDDEN, and none of it is written. */
bool card_apply(struct card *card, const struct snapshot *snapshot, const struct plan *plan,
                size_t *steps_done, struct error *err);
