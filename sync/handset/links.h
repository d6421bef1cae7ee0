/* Keeping a handset's links in step with the book. */
#pragma once

#include "db/handset_links.h"
#include "sync/book/contacts.h"
#include "sync/handset/session.h"

/* Begins the exchange of changes in the session's mode: gives every contact a link, and marks those that are
 * due. A mode that compares or replaces everything voids the anchors, so that it cannot be left half done. */
bool handset_survey(struct handset_sync *sync, struct error *err);

/* A link that is not yet saved. */
struct handset_link handset_new_link(struct handset_sync *sync, int64_t contact_id);

/* Notes that the handset has the contact under this LUID; or, with NULL, that it lacks it. Saves nothing. */
void handset_set_luid(struct handset_link *link, const char *luid);

/* The link's contact. Its etag is NULL if it has left the book, or has become a group. */
bool handset_linked_contact(struct arena *mem, struct handset_sync *sync, const struct handset_link *link,
                            struct contact *contact, struct error *err);

/* A stored vCard as the handset would be sent it. */
bool handset_view(struct arena *mem, const struct handset_sync *sync, struct bytes vcard, struct vcard **view,
                  struct error *err);
