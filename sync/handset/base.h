/* The base of a merge with a handset. What a handset was sent is not always what it kept: it drops properties
 * and cuts values without saying so. Those losses are taken out of the base, so that the merge does not take
 * them for edits. Pure. */
#pragma once

#include "sync/handset/fit.h"

/* What it means if the handset returns less than it was sent. */
enum handset_absence {
    ABSENCE_IS_DELETION, /* unless there is no sign that it can hold the property at all */
    ABSENCE_IS_LOSS,     /* in a slow sync, for it may have been restored; another value is still an edit */
    ABSENCE_IS_UNKNOWN,  /* it was never sent this contact, so all that it has is its own */
};

struct handset_doubt {
    enum handset_absence absence;
    bool cuts_between_words; /* a value that ends early at the end of a word is also taken as cut */
};

/* Changes `sent` into what the handset can be taken to have held before it came to return `returned`. */
void handset_settle_base(struct vcard *sent, const struct vcard *returned,
                         const struct handset_limits *limits, struct handset_doubt doubt);
