/* A write plan as the APDUs that carry it out, for a system that talks to cards by itself. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "codec/sim/plan.h"

/* Appends one command to a line, in hex as under T=0, and comments that start with "#". It leaves the PINs to
 * the system, and does not check the old bytes, which it gives in the comments. */
bool script_of_plan(struct buffer *out, const struct snapshot *snapshot, const struct plan *plan,
                    struct error *err);
