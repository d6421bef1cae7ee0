/* All that `simbook inspect` tells about a card, as one document. It names no contact. */
#pragma once

#include <jansson.h>

#include "codec/sim/fcp.h"
#include "codec/sim/layout.h"

/* What the card says when asked, beyond its files. A pointer is NULL for what it does not have. */
struct inspected_state {
    bool is_locked;
    struct pin_status pin, pin2;
    const bool *dials_fixed_numbers, *shows_ice;
    bool is_dump;
    struct strings notes; /* what the dump lacks */
};

/* A new reference. "identity", with IMSI and location, is null unless the snapshot has those files. */
json_t *inspection_json(struct arena *mem, const struct snapshot *snapshot,
                        const struct inspected_state *state);

/* Its parts, for this folder: one book; and the members that come from the files outside the books. */
json_t *inspection_book(struct arena *mem, const struct snapshot *snapshot, const struct layout *layout,
                        bool is_dump);
json_t *inspection_settings(struct arena *mem, const struct snapshot *snapshot);
