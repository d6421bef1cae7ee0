/* What handsets are reported to need, beyond what their DevInf says. */
#pragma once

#include "sync/handset/fit.h"

struct quirks {
    size_t message_percent; /* of its MaxMsgSize that it really takes; 0 for all */
    size_t max_changes;     /* in one message; 0 for any number */
    bool misstates_sizes;   /* the Size of its large objects is not exact */
    bool understates_photo; /* the limit that it declares for PHOTO is not meant */
    bool needs_internet_type;
    const struct handset_property
        *limits; /* that it does not declare, ending in one without a name; or NULL */
};

/* By the Man and Mod of its DevInf, and the SourceRef of its contacts. Never NULL. */
const struct quirks *quirks_of(const char *maker, const char *model, const char *store);
