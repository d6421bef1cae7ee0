/* Dry runs. They take the real path and then undo it, so they cannot differ from what they foretell. */
#pragma once

#include "codec/vcard/vcard.h"
#include "db/books.h"
#include "sync/engine/engine.h"
#include "sync/engine/projection.h"

/* What a sync would do. With `snapshot` NULL the card is taken to be as it was last seen, which is
 * ERROR_NOT_FOUND if it never was. It sees what the caller's open transaction has changed, and leaves that
 * be. */
bool preview_sync(struct arena *mem, struct db *db, const char *iccid, const struct snapshot *snapshot,
                  const struct engine_options *options, struct engine_job *job, struct error *err);

struct contact_preview {
    struct parts stored; /* what a phone would show: one entry for each slot that the contact would take */
    struct entry shortfalls;
    bool is_overflow; /* there is no slot for it now; `stored` is what it would get */
};

/* How a vCard would go onto the book's card, as that was last seen: as a new contact, or in place of the one
 * with `contact_id`. ERROR_NOT_FOUND if the card has not been read. */
bool preview_contact(struct arena *mem, struct db *db, const struct book *book, int64_t contact_id,
                     const struct vcard *card, struct contact_preview *preview, struct error *err);
