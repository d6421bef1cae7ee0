#include "db/check.h"

#include "db/pool.h"

/* Each query gives one sentence for each row that breaks its rule. */
static const char *const rules[] = {
    "SELECT 'card ' || iccid || ' has no global book' FROM cards "
    "WHERE NOT EXISTS (SELECT 1 FROM books WHERE public_id = cards.iccid)",

    "SELECT 'book ' || public_id || ' has another owner than its card' FROM books b "
    "JOIN cards c ON c.iccid = b.iccid WHERE COALESCE(b.owner_id, 0) <> COALESCE(c.owner_id, 0)",

    "SELECT 'contacts ' || MIN(id) || ' and ' || MAX(id) || ' have the same UID' FROM contacts "
    "WHERE etag IS NOT NULL GROUP BY book_id, uid HAVING COUNT(*) > 1",

    "SELECT 'contact ' || id || ' is half deleted' FROM contacts WHERE (etag IS NULL) <> (vcard IS NULL)",

    "SELECT 'contact ' || id || ' is not in the history as it stands' FROM contacts c WHERE etag IS NOT NULL "
    "AND NOT EXISTS (SELECT 1 FROM versions v "
    "WHERE v.contact_id = c.id AND v.seq = c.seq AND v.vcard = c.vcard)",
};

static bool collect(struct arena *mem, struct db *db, const char *sql, struct strings *faults,
                    struct error *err)
{
    const char *fault = NULL;
    struct db_rows rows = db_query(db, SQL(sql));
    while (db_next(mem, &rows, INTO(&fault)))
        strings_add(mem, faults, fault);
    return db_finish(&rows, err);
}

bool db_check_tables(struct arena *mem, struct db *db, struct strings *faults, struct error *err)
{
    const char *structure = db->pool->driver->check_structure;
    bool ok = !structure || collect(mem, db, structure, faults, err);
    for (size_t i = 0; ok && i < COUNT_OF(rules); i++)
        ok = collect(mem, db, rules[i], faults, err);
    return ok;
}
