#include "db/handset_links.h"

#define COLUMNS                                                                                              \
    "handset_id, number, contact_id, luid, former_luid, awaits_map, is_due, name_key, number_key, etag, "    \
    "held, is_own_wording, offer, offered_etag, offered"
#define SELECT_WHOLE "SELECT " COLUMNS " FROM handset_links WHERE handset_id = $1 "
#define SELECT_BRIEF "SELECT number, contact_id, luid, etag FROM handset_links WHERE handset_id = $1 "

static bool get(struct arena *mem, struct db *db, struct db_sql sql, struct handset_link *link,
                struct error *err)
{
    bool found;
    *link = (struct handset_link){ 0 };
    return db_get(mem, db, sql,
                  INTO(&link->handset_id, &link->number, &link->contact_id, &link->luid, &link->former_luid,
                       &link->awaits_map, &link->is_due, &link->name_key, &link->number_key, &link->etag,
                       &link->held, &link->is_own_wording, &link->offer, &link->offered_etag, &link->offered),
                  &found, err);
}

bool db_handset_link_by_number(struct arena *mem, struct db *db, int64_t handset_id, int64_t number,
                               struct handset_link *link, struct error *err)
{
    return get(mem, db, SQL(SELECT_WHOLE "AND number = $2", handset_id, number), link, err);
}

bool db_handset_link_by_luid(struct arena *mem, struct db *db, int64_t handset_id, const char *luid,
                             struct handset_link *link, struct error *err)
{
    return get(mem, db, SQL(SELECT_WHOLE "AND luid = $2", handset_id, luid), link, err);
}

bool db_handset_link_by_former_luid(struct arena *mem, struct db *db, int64_t handset_id, const char *luid,
                                    struct handset_link *link, struct error *err)
{
    return get(mem, db, SQL(SELECT_WHOLE "AND former_luid = $2", handset_id, luid), link, err);
}

bool db_handset_link_by_offer(struct arena *mem, struct db *db, int64_t handset_id, const char *offer,
                              struct handset_link *link, struct error *err)
{
    return get(mem, db, SQL(SELECT_WHOLE "AND offer = $2", handset_id, offer), link, err);
}

bool db_handset_link_next_due(struct arena *mem, struct db *db, int64_t handset_id, int64_t after_number,
                              struct handset_link *link, struct error *err)
{
    return get(
        mem, db,
        SQL(SELECT_WHOLE "AND number > $2 AND is_due = 1 ORDER BY number LIMIT 1", handset_id, after_number),
        link, err);
}

static bool list(struct arena *mem, struct db *db, struct db_sql sql, struct handset_links *links,
                 struct error *err)
{
    struct db_rows rows = db_query(db, sql);
    struct handset_link link = { 0 };
    while (db_next(mem, &rows, INTO(&link.number, &link.contact_id, &link.luid, &link.etag)))
        *LIST_PUSH(mem, links) = link;
    return db_finish(&rows, err);
}

bool db_handset_links_list(struct arena *mem, struct db *db, int64_t handset_id, struct handset_links *links,
                           struct error *err)
{
    return list(mem, db, SQL(SELECT_BRIEF, handset_id), links, err);
}

bool db_handset_links_by_keys(struct arena *mem, struct db *db, int64_t handset_id, const char *name_key,
                              const char *number_key, size_t limit, struct handset_links *links,
                              struct error *err)
{
    return list(mem, db, SQL(SELECT_BRIEF "AND name_key = $2 LIMIT $3", handset_id, name_key, limit), links,
                err) &&
           list(mem, db, SQL(SELECT_BRIEF "AND number_key = $2 LIMIT $3", handset_id, number_key, limit),
                links, err);
}

bool db_handset_link_save(struct db *db, const struct handset_link *link, struct error *err)
{
    return db_run(db,
                  SQL("INSERT INTO handset_links (" COLUMNS ") "
                      "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15) "
                      "ON CONFLICT (handset_id, number) DO UPDATE SET contact_id = $3, luid = $4, "
                      "former_luid = $5, awaits_map = $6, is_due = $7, name_key = $8, number_key = $9, "
                      "etag = $10, held = $11, is_own_wording = $12, offer = $13, offered_etag = $14, "
                      "offered = $15",
                      link->handset_id, link->number, link->contact_id, link->luid, link->former_luid,
                      link->awaits_map, link->is_due, link->name_key, link->number_key, link->etag,
                      db_blob_or_null(link->held), link->is_own_wording, link->offer, link->offered_etag,
                      db_blob_or_null(link->offered)),
                  err);
}

bool db_handset_link_delete(struct db *db, const struct handset_link *link, struct error *err)
{
    return db_run(db,
                  SQL("DELETE FROM handset_links WHERE handset_id = $1 AND number = $2", link->handset_id,
                      link->number),
                  err);
}

bool db_handset_link_delete_unsent(struct db *db, int64_t handset_id, int64_t contact_id, bool *is_deleted,
                                   struct error *err)
{
    int64_t number;
    return db_get(NULL, db,
                  SQL("DELETE FROM handset_links WHERE handset_id = $1 AND contact_id = $2 AND luid IS NULL "
                      "AND held IS NULL AND offered IS NULL RETURNING number",
                      handset_id, contact_id),
                  INTO(&number), is_deleted, err);
}

bool db_handset_links_withdraw_offers(struct db *db, int64_t handset_id, struct error *err)
{
    return db_run(
        db,
        SQL("UPDATE handset_links SET offer = NULL WHERE handset_id = $1 AND offer IS NOT NULL", handset_id),
        err);
}

bool db_handset_links_doubt_luids(struct db *db, int64_t handset_id, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE handset_links SET former_luid = COALESCE(luid, former_luid), luid = NULL, "
                      "awaits_map = 0 WHERE handset_id = $1",
                      handset_id),
                  err);
}

bool db_handset_links_delete(struct db *db, int64_t handset_id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM handset_links WHERE handset_id = $1", handset_id), err);
}
