#include "db/contacts.h"

#include "codec/vcard/signature.h"

#define BRIEF "seq, etag, name"
#define DETAILS "id, book_id, uid, modified, is_group, length(vcard)"
#define SELECT_CONTACT "SELECT " BRIEF ", vcard, " DETAILS " FROM contacts "
#define DIRECTORIES "SELECT directory_id FROM attachments WHERE book_id = $1 AND is_attached = 1"
#define IN_RANGE                                                                                             \
    " FROM contacts WHERE book_id = $1 AND seq > $2 AND (signature & $3) = $3"                               \
    " AND (etag IS NOT NULL OR $4 = 1) ORDER BY seq LIMIT $5"

enum {
    WALK_BATCH = 500 /* PostgreSQL sends all the rows of a query, however soon the visitor stops */
};

static bool next_contact(struct arena *mem, struct db_rows *rows, struct contact *contact)
{
    return db_next(mem, rows,
                   INTO(&contact->seq, &contact->etag, &contact->name, &contact->vcard, &contact->id,
                        &contact->book_id, &contact->uid, &contact->modified, &contact->is_group,
                        &contact->size));
}

static bool get_contact(struct arena *mem, struct db *db, struct db_sql sql, struct contact *contact,
                        struct error *err)
{
    *contact = (struct contact){ 0 };
    struct db_rows rows = db_query(db, sql);
    next_contact(mem, &rows, contact);
    return db_finish(&rows, err);
}

static bool list_contacts(struct arena *mem, struct db *db, struct db_sql sql, struct contacts *contacts,
                          struct error *err)
{
    struct contact contact;
    struct db_rows rows = db_query(db, sql);
    while (next_contact(mem, &rows, &contact))
        *LIST_PUSH(mem, contacts) = contact;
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

/* Chosen here, because sorting even no rows costs SQLite several times as much as this whole query. */
bool db_contact_by_uid(struct arena *mem, struct db *db, int64_t book_id, const char *uid,
                       struct contact *contact, struct error *err)
{
    struct contact holder;
    struct db_rows rows = db_query(db, SQL(SELECT_CONTACT "WHERE book_id = $1 AND uid = $2", book_id, uid));
    *contact = (struct contact){ 0 };
    while (!contact->etag && next_contact(mem, &rows, &holder)) {
        if (holder.etag || holder.seq > contact->seq)
            *contact = holder;
    }
    return db_finish(&rows, err);
}

/* Given `name IN (...)`, PostgreSQL may go through the whole book instead of looking each name up. */
bool db_contacts_by_names(struct arena *mem, struct db *db, int64_t book_id,
                          const struct contact_names *names, size_t size_limit, struct contacts *contacts,
                          struct error *err)
{
    const char *const *name = names->items;
    return list_contacts(
        mem, db,
        SQL("SELECT " BRIEF ", vcard, " DETAILS " FROM (VALUES ($3), ($4), ($5), ($6), ($7), ($8), ($9), "
            "($10), ($11), ($12), ($13), ($14), ($15), ($16), ($17), ($18)) wanted JOIN contacts "
            "ON id = (SELECT id FROM contacts WHERE book_id = $1 AND name = wanted.column1) "
            "WHERE length(vcard) <= $2",
            book_id, size_limit, name[0], name[1], name[2], name[3], name[4], name[5], name[6], name[7],
            name[8], name[9], name[10], name[11], name[12], name[13], name[14], name[15]),
        contacts, err);
}

static const char *walk_query(const struct contact_visitor *visitor)
{
    if (visitor->is_brief)
        return visitor->wants_vcards ? "SELECT " BRIEF ", vcard" IN_RANGE : "SELECT " BRIEF IN_RANGE;
    return visitor->wants_vcards ? "SELECT " BRIEF ", vcard, " DETAILS IN_RANGE
                                 : "SELECT " BRIEF ", NULL, " DETAILS IN_RANGE;
}

static bool next_visited(struct db_rows *rows, const struct contact_visitor *visitor, struct contact *contact)
{
    if (!visitor->is_brief)
        return next_contact(NULL, rows, contact);
    if (visitor->wants_vcards)
        return db_next(NULL, rows, INTO(&contact->seq, &contact->etag, &contact->name, &contact->vcard));
    return db_next(NULL, rows, INTO(&contact->seq, &contact->etag, &contact->name));
}

bool db_contacts_walk(struct db *db, const struct contact_range *range, const struct contact_visitor *visitor,
                      struct error *err)
{
    struct contact contact = { .book_id = range->book_id, .seq = range->after_seq };
    for (size_t visited = WALK_BATCH; visited == WALK_BATCH;) {
        struct db_rows rows = db_query(db, SQL(walk_query(visitor), range->book_id, contact.seq,
                                               visitor->signature, range->has_deleted, WALK_BATCH));
        visited = 0;
        while (next_visited(&rows, visitor, &contact) && visitor->visit(visitor->self, &contact))
            visited++;
        if (!db_finish(&rows, err))
            return false;
    }
    return true;
}

/* The ids are sorted first, so that only the vCards of the page are read. "+ 0" keeps the engine from walking
 * every book's contacts in the order of their ids. */
#define LIVE_AFTER "SELECT id FROM contacts WHERE etag IS NOT NULL AND id > $2 AND "
#define OWN_PAGE LIVE_AFTER "book_id = $1 ORDER BY id LIMIT $3"
#define DIRECTORIES_PAGE LIVE_AFTER "book_id IN (" DIRECTORIES ") ORDER BY id + 0 LIMIT $3"

bool db_contacts_page(struct arena *mem, struct db *db, int64_t book_id, int64_t after_id, size_t limit,
                      struct contacts *contacts, struct error *err)
{
    return list_contacts(mem, db,
                         SQL(SELECT_CONTACT "WHERE id IN ("
                                            "SELECT id FROM (" OWN_PAGE
                                            ") own UNION ALL SELECT id FROM (" DIRECTORIES_PAGE ") listed "
                                            "ORDER BY id LIMIT $3) ORDER BY id",
                             book_id, after_id, db_limit(limit)),
                         contacts, err);
}

bool db_contacts_count(struct db *db, int64_t book_id, size_t *count, struct error *err)
{
    return db_get(NULL, db,
                  SQL("SELECT COUNT(*) FROM contacts WHERE etag IS NOT NULL AND "
                      "book_id IN (SELECT $1 UNION ALL " DIRECTORIES ")",
                      book_id),
                  INTO(count), NULL, err);
}

bool db_contact_write(struct db *db, struct contact *contact, struct error *err)
{
    struct db_value vcard = db_blob_or_null(contact->vcard);
    int64_t signature = contact->etag ? vcard_signature(contact->vcard) : 0;
    if (contact->id)
        return db_run(db,
                      SQL("UPDATE contacts SET uid = $2, seq = $3, is_group = $4, modified = $5, etag = $6, "
                          "vcard = $7, signature = $8 WHERE id = $1",
                          contact->id, contact->uid, contact->seq, contact->is_group, contact->modified,
                          contact->etag, vcard, signature),
                      err);
    return db_get(NULL, db,
                  SQL("INSERT INTO contacts (book_id, name, uid, seq, is_group, modified, etag, vcard, "
                      "signature) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) RETURNING id",
                      contact->book_id, contact->name, contact->uid, contact->seq, contact->is_group,
                      contact->modified, contact->etag, vcard, signature),
                  INTO(&contact->id), NULL, err);
}
