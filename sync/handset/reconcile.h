/* What becomes of a contact when a handset sends its own copy. The merge is the engine's; this chooses its
 * base and its rule. Pure. */
#pragma once

#include "db/handset_sessions.h"
#include "sync/handset/fit.h"

struct reconciliation {
    struct bytes stored;
    struct bytes held;               /* what the handset had; empty if that is not known */
    bool is_own_wording, is_in_step; /* `held` came from the handset; `stored` has not changed since */
    struct bytes returned;
    enum handset_mode mode;
};

struct reconciled {
    struct bytes vcard; /* to store; the same bytes if nothing has changed */
    struct bytes loser; /* the other outcome of a conflict, for history; else empty */
    bool has_news;      /* the handset lacks something of `vcard` that it could hold */
};

/* The handset's value wins a conflict, unless the two were never in step: then ours is the fuller record. */
bool handset_reconcile(struct arena *mem, const struct reconciliation *sides,
                       const struct handset_limits *limits, struct reconciled *result, struct error *err);
