/* The contacts table. The rules are in sync/book/contacts.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct contact {
    int64_t id;       /* never used again, and kept through deletion and restoring */
    int64_t book_id;  /* the directory's, for a contact that a card's book only lists */
    const char *name; /* the last segment of its URL, decoded */
    const char *uid;
    const char *etag; /* without quotes; NULL if the contact is deleted */
    int64_t seq, modified;
    bool is_group;
    size_t size;        /* of the vCard */
    struct bytes vcard; /* empty if deleted, or not asked for */
};

struct contacts LIST_OF(struct contact);

/* Sees one contact, which is good only during the call. Giving false stops the walk, and is no failure. */
struct contact_visitor {
    bool (*visit)(void *self, const struct contact *contact);
    void *self;
    bool wants_vcards;
    bool is_brief; /* of the other members it needs only book_id, name, etag and seq, which are quick to list
                    */
    int64_t signature; /* it is spared the contacts that lack any of these bits (codec/vcard/signature.h) */
};

/* These find deleted contacts too; by UID, the live one or else the last deleted. contact->id is 0 if there
 * is none. */
bool db_contact_by_id(struct arena *mem, struct db *db, int64_t id, struct contact *contact,
                      struct error *err);
bool db_contact_by_name(struct arena *mem, struct db *db, int64_t book_id, const char *name,
                        struct contact *contact, struct error *err);
bool db_contact_by_uid(struct arena *mem, struct db *db, int64_t book_id, const char *uid,
                       struct contact *contact, struct error *err);

/* As many as one query looks for. Those at the end may be NULL. */
struct contact_names {
    const char *items[16];
};

/* A book's own live contacts with these names, in any order, but for those of more than `size_limit` bytes.
 */
bool db_contacts_by_names(struct arena *mem, struct db *db, int64_t book_id,
                          const struct contact_names *names, size_t size_limit, struct contacts *contacts,
                          struct error *err);

/* One book's own contacts in the order of their last change. */
struct contact_range {
    int64_t book_id;
    int64_t after_seq;
    bool has_deleted;
};

bool db_contacts_walk(struct db *db, const struct contact_range *range, const struct contact_visitor *visitor,
                      struct error *err);

/* The live contacts of a book and of its directories, by id. */
bool db_contacts_page(struct arena *mem, struct db *db, int64_t book_id, int64_t after_id, size_t limit,
                      struct contacts *contacts, struct error *err);

/* Of a book and of its directories. */
bool db_contacts_count(struct db *db, int64_t book_id, size_t *count, struct error *err);

/* Inserts the row and sets contact->id if that is 0; otherwise updates it. */
bool db_contact_write(struct db *db, struct contact *contact, struct error *err);
