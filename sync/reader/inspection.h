/* Reads of a card that are made on request and never stored. */
#pragma once

#include "card/read.h"
#include "codec/report/activity.h"

/* What to give card_read for each report. */
unsigned inspection_scope(bool with_identity);
unsigned activity_scope(enum activity activity);

/* Asks the card about its PINs and switches, and joins that with a snapshot of the scope above. Call it
 * between card_begin and card_end. *report is a new reference. */
bool inspection_report(struct arena *mem, struct card *card, const struct snapshot *snapshot, json_t **report,
                       struct error *err);
