/* The only three ways in which a contact changes. Each keeps the row, the book's change number and the
 * history in step, inside the caller's transaction. They check no permission and repair nothing: the engine
 * calls them directly, and everybody else through sync/book/contacts.h. `who` goes into the history. */
#pragma once

#include "db/contacts.h"

/* Takes book_id, uid, is_group and vcard from `contact`, and sets its etag, seq, size and modified.
 * With id 0 it adds the contact, and makes up a name if that is NULL. Otherwise `contact` is as it was read,
 * but for those changes: a deleted one comes back, and the same bytes again write nothing. */
bool shadow_save(struct arena *mem, struct db *db, const char *who, struct contact *contact,
                 struct error *err);

/* `contact` is live and as it was read, with its vCard. */
bool shadow_delete(struct db *db, const char *who, const struct contact *contact, struct error *err);

/* Keeps `loser`, a whole vCard, in the contact's history. The contact stays as it is. */
bool shadow_record_conflict(struct db *db, const char *who, const struct contact *contact, struct bytes loser,
                            struct error *err);
