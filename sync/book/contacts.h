/* The operations on contacts that every protocol calls. Each write is a transaction, or joins the caller's.
 * A card's book also lists the contacts of its directories: read-only, under prefixed names, and with a
 * `book_id` that is not the book's. */
#pragma once

#include "db/contacts.h"
#include "sync/book/books.h"
#include "sync/book/conditions.h"

enum {
    CONTACT_SIZE_LIMIT = 4 * 1024 * 1024,
    CONTACT_UID_LIMIT = 1024,
};

/* Each gives ERROR_NOT_FOUND for a deleted contact too. The UID is looked for in the book's own contacts. */
bool contacts_get(struct arena *mem, struct db *db, const struct book *book, const char *name,
                  struct contact *contact, struct error *err);
bool contacts_get_by_id(struct arena *mem, struct db *db, const struct book *book, int64_t id,
                        struct contact *contact, struct error *err);
bool contacts_get_by_uid(struct arena *mem, struct db *db, const struct book *book, const char *uid,
                         struct contact *contact, struct error *err);

/* Those of the book's own contacts that have one of the names, with a single query. Very large ones are left
 * out, to bound the memory: ask contacts_get for each name that is not found here. */
bool contacts_get_batch(struct arena *mem, struct db *db, const struct book *book,
                        const struct contact_names *names, struct contacts *contacts, struct error *err);

/* Visits every contact without copying it. */
bool contacts_each(struct db *db, const struct book *book, const struct contact_visitor *visitor,
                   struct error *err);

/* Up to `limit` contacts (0: all) with their vCards, by id, from the one after `after_id`. */
bool contacts_list(struct arena *mem, struct db *db, const struct book *book, int64_t after_id, size_t limit,
                   struct contacts *contacts, struct error *err);

struct contact_put {
    const char *name; /* NULL: that of the contact with this UID, or else a new one */
    struct bytes vcard;
    struct conditions conditions;
};

struct contact_outcome {
    struct contact contact; /* as stored; after ERROR_CONFLICT, the one that has the UID */
    bool is_new;
    bool is_unchanged; /* the same bytes were there already, and nothing was written */
    bool is_repaired;  /* what is stored differs from what was given, so PUT answers without an ETag */
};

/* Stores one vCard byte for byte, repairing only what is not valid 3.0 or 4.0. ERROR_MALFORMED if it is no
 * vCard, ERROR_TOO_LARGE, ERROR_FORBIDDEN, ERROR_PRECONDITION, or ERROR_CONFLICT if its UID is another's. */
bool contacts_put(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                  const struct contact_put *put, struct contact_outcome *outcome, struct error *err);

bool contacts_delete(struct db *db, const struct principal *who, const struct book *book, const char *name,
                     struct conditions conditions, struct error *err);

/* ERROR_CONFLICT, with the `holder`, if giving `contact` this UID would leave two live contacts with it. */
bool contacts_check_uid(struct arena *mem, struct db *db, const struct contact *contact, const char *uid,
                        struct contact *holder, struct error *err);
