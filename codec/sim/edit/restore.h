/* Plans how to put the books of a saved snapshot back onto a card of the same layout, record for record. */
#pragma once

#include "base/error.h"
#include "codec/sim/plan.h"

struct restoration {
    struct plan plan;
    bool needs_pin2;        /* for some of the plan */
    struct strings skipped; /* each says which book stays as it is, and why */
};

/* Books that need PIN2 are skipped unless `may_need_pin2`. ERROR_CONFLICT if a phonebook's layout differs.
 * A phonebook that changes gets a new PSC, since its UIDs no longer mean what they did. */
bool restore_plan(struct arena *mem, const struct snapshot *now, const struct snapshot *saved,
                  bool may_need_pin2, struct restoration *out, struct error *err);
