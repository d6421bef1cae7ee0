/* A handset's changes, on their way into the book. Each is safe to repeat. */
#pragma once

#include "sync/handset/session.h"

struct handset_item {
    const char *luid;
    struct bytes vcard;
    bool is_called_new; /* it came in an Add, which proves little */
};

/* Merges the item into the contact that it is, by its LUID or else by content, or adds it. A change to a
 * contact that is read-only is not an error: the handset is sent the contact again. ERROR_MALFORMED if it is
 * no vCard, ERROR_TOO_LARGE, or ERROR_FORBIDDEN for an addition to a read-only book; then nothing is
 * written. */
bool handset_receive(struct handset_sync *sync, const struct handset_item *item, bool *is_added,
                     struct error *err);

/* An edit beats a deletion: a contact that has changed here is sent to the handset again. */
bool handset_receive_deletion(struct handset_sync *sync, const char *luid, bool *is_known, struct error *err);

/* After the handset's last change. In a refresh from the client, deletes what it has not sent. */
bool handset_end_receiving(struct handset_sync *sync, struct error *err);
