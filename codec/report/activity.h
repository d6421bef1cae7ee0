/* A card's calls and messages as documents. */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "codec/sim/snapshot.h"

enum activity {
    ACTIVITY_CALLS,
    ACTIVITY_MESSAGES,
};

/* A new reference: the list under "calls" or "messages", with the card's totals and "warnings". */
json_t *activity_json(struct arena *mem, const struct snapshot *snapshot, enum activity activity);

size_t activity_count(const json_t *document, enum activity activity);

/* The list of such a document, one item to a row, guarded for spreadsheets. */
struct bytes activity_csv(struct arena *mem, const json_t *document, enum activity activity);
