#include "db/contacts.h"

#define COLUMNS "id, book_id, uid, etag, seq, modified, is_group, length(vcard)"
#define SELECT_CONTACT "SELECT " COLUMNS ", name, vcard FROM contacts "
#define IN_RANGE "FROM contacts WHERE book_id = $1 AND seq > $2 AND ($3 = 1 OR etag IS NOT NULL) ORDER BY seq"
#define LISTED_IN_BOOK                                                                                       \
    "FROM contacts WHERE etag IS NOT NULL AND book_id IN "                                                   \
    "(SELECT $1 UNION ALL SELECT directory_id FROM attachments WHERE book_id = $1 AND is_attached = 1) "

static bool next_contact(struct arena *mem, struct db_rows *rows, struct contact *contact)
{
    return db_next(mem, rows,
                   INTO(&contact->id, &contact->book_id, &contact->uid, &contact->etag, &contact->seq,
                        &contact->modified, &contact->is_group, &contact->size, &contact->name,
                        &contact->vcard));
}

static bool get_contact(struct arena *mem, struct db *db, struct db_sql sql, struct contact *contact,
                        struct error *err)
{
    *contact = (struct contact){ 0 };
    struct db_rows rows = db_query(db, sql);
    next_contact(mem, &rows, contact);
    return db_finish(&rows, err);
}

bool db_contact_by_id(struct arena *mem, struct db *db, int64_t id, struct contact *contact,
                      struct error *err)
{
    return get_contact(mem, db, SQL(SELECT_CONTACT "WHERE id = $1", id), contact, err);
}

bool db_contact_by_name(struct arena *mem, struct db *db, int64_t book_id, const char *name,
                        struct contact *contact, struct error *err)
{
    return get_contact(mem, db, SQL(SELECT_CONTACT "WHERE book_id = $1 AND name = $2", book_id, name),
                       contact, err);
}

bool db_contact_by_uid(struct arena *mem, struct db *db, int64_t book_id, const char *uid,
                       struct contact *contact, struct error *err)
{
    return get_contact(mem, db,
                       SQL(SELECT_CONTACT
                           "WHERE book_id = $1 AND uid = $2 ORDER BY etag IS NULL, seq DESC LIMIT 1",
                           book_id, uid),
                       contact, err);
}

bool db_contacts_walk(struct db *db, const struct contact_range *range, const struct contact_visitor *visitor,
                      struct error *err)
{
    const char *sql = visitor->wants_vcards ? "SELECT " COLUMNS ", $4 || name, vcard " IN_RANGE
                                            : "SELECT " COLUMNS ", $4 || name, NULL " IN_RANGE;
    struct contact contact;
    struct db_rows rows = db_query(db, SQL(sql, range->book_id, range->after_seq, range->has_deleted,
                                           range->name_prefix ? range->name_prefix : ""));
    while (next_contact(NULL, &rows, &contact) && visitor->visit(visitor->self, &contact))
        continue;
    return db_finish(&rows, err);
}

bool db_contacts_page(struct arena *mem, struct db *db, int64_t book_id, int64_t after_id, size_t limit,
                      struct contacts *contacts, struct error *err)
{
    /* The ids are sorted first, so that only the vCards of the page are read. "+ 0" keeps the engine from
     * walking every book's contacts in the order of their ids. */
    struct contact contact;
    struct db_rows rows =
        db_query(db, SQL(SELECT_CONTACT "WHERE id IN (SELECT id " LISTED_IN_BOOK
                                        "AND id + 0 > $2 ORDER BY id + 0 LIMIT $3) ORDER BY id",
                         book_id, after_id, db_limit(limit)));
    while (next_contact(mem, &rows, &contact))
        *LIST_PUSH(mem, contacts) = contact;
    return db_finish(&rows, err);
}

bool db_contacts_count(struct db *db, int64_t book_id, size_t *count, struct error *err)
{
    return db_get(NULL, db, SQL("SELECT COUNT(*) " LISTED_IN_BOOK, book_id), INTO(count), NULL, err);
}

bool db_contact_write(struct db *db, struct contact *contact, struct error *err)
{
    struct db_value vcard = db_blob_or_null(contact->vcard);
    if (contact->id)
        return db_run(db,
                      SQL("UPDATE contacts SET uid = $2, seq = $3, is_group = $4, modified = $5, etag = $6, "
                          "vcard = $7 WHERE id = $1",
                          contact->id, contact->uid, contact->seq, contact->is_group, contact->modified,
                          contact->etag, vcard),
                      err);
    return db_get(NULL, db,
                  SQL("INSERT INTO contacts (book_id, name, uid, seq, is_group, modified, etag, vcard) "
                      "VALUES ($1, $2, $3, $4, $5, $6, $7, $8) RETURNING id",
                      contact->book_id, contact->name, contact->uid, contact->seq, contact->is_group,
                      contact->modified, contact->etag, vcard),
                  INTO(&contact->id), NULL, err);
}
