/* The book's changes, on their way to a handset. One that the handset has not confirmed is due again in the
 * next session, under the same id. */
#pragma once

#include "db/handset_links.h"
#include "sync/handset/session.h"

/* The next change after session.sent_number; link->number is 0 if there is none. It is an addition if the
 * link has no LUID, and a deletion if nothing is `offered`. A change that is partly sent stays as it was. */
bool handset_next_change(struct handset_sync *sync, struct handset_link *link, struct error *err);

/* Records that the change has gone out in the command that `offer` names; with NULL, that a chunk of it
 * has. */
bool handset_offer(struct handset_sync *sync, struct handset_link *link, const char *offer,
                   struct error *err);

/* The handset has made the change; or it could not, because it lacks the contact. */
bool handset_confirm(struct handset_sync *sync, const char *offer, bool is_missing, struct error *err);

/* The handset tells its LUID for a contact that it was sent, in this session or an earlier one. */
bool handset_map(struct handset_sync *sync, int64_t number, const char *luid, struct error *err);
