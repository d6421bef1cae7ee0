/* The part of the journal that links cannot hold: a plan's steps on type 3 records, which belong to no one
 * entry. */
#pragma once

#include "codec/sim/phonebook.h"
#include "codec/sim/plan.h"

/* One line for each such step: its path, record, old and new bytes. Those `watched` since a tear stay in the
 * journal until one is confirmed: the new plan may count on a label that the torn one wrote, and be torn
 * itself. */
const char *journal_encode(struct arena *mem, const struct layout *layout, const struct plan *watched,
                           const struct plan *plan);
struct plan journal_decode(struct arena *mem, const char *text);

/* The type 3 record that a step touches; its file is NULL if the step is on another kind of file. */
struct record_ref journal_shared_record(const struct layout *layout, const struct plan_step *step);
