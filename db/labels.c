#include "db/labels.h"

#define SELECT_RULES                                                                                         \
    "SELECT r.label, r.directory_id, r.kind FROM label_rules r"                                              \
    " JOIN books d ON d.id = r.directory_id AND d.is_deleted = 0"

static bool list_rules(struct arena *mem, struct db *db, struct db_sql sql, struct label_rules *rules,
                       struct error *err)
{
    struct db_rows rows = db_query(db, sql);
    struct label_rule rule;
    while (db_next(mem, &rows, INTO(&rule.label, &rule.directory_id, &rule.kind)))
        *LIST_PUSH(mem, rules) = rule;
    return db_finish(&rows, err);
}

bool db_label_rules_of_label(struct arena *mem, struct db *db, const char *label, struct label_rules *rules,
                             struct error *err)
{
    return list_rules(mem, db, SQL(SELECT_RULES " WHERE r.label = $1 ORDER BY r.directory_id, r.kind", label),
                      rules, err);
}

bool db_label_rules_of_directory(struct arena *mem, struct db *db, int64_t directory_id,
                                 struct label_rules *rules, struct error *err)
{
    return list_rules(mem, db,
                      SQL(SELECT_RULES " WHERE r.directory_id = $1 ORDER BY r.label, r.kind", directory_id),
                      rules, err);
}

bool db_label_rule_insert(struct db *db, const struct label_rule *rule, struct error *err)
{
    return db_run(
        db,
        SQL("INSERT INTO label_rules (label, directory_id, kind) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING",
            rule->label, rule->directory_id, rule->kind),
        err);
}

bool db_label_rule_delete(struct db *db, const struct label_rule *rule, struct error *err)
{
    return db_run(db,
                  SQL("DELETE FROM label_rules WHERE label = $1 AND directory_id = $2 AND kind = $3",
                      rule->label, rule->directory_id, rule->kind),
                  err);
}

/* As a join, SQLite would read all of the directory's attachments for each card. */
bool db_label_attachment_insert(struct db *db, const char *iccid, const struct label_rule *rule,
                                struct error *err)
{
    return db_run(
        db,
        SQL("INSERT INTO label_attachments (iccid, directory_id, kind) SELECT $1, $2, $3"
            " WHERE NOT EXISTS (SELECT 1 FROM attachments WHERE directory_id = $2 AND is_attached = 1"
            " AND book_id IN (SELECT id FROM books WHERE iccid = $1 AND kind = $3))"
            " ON CONFLICT DO NOTHING",
            iccid, rule->directory_id, rule->kind),
        err);
}

bool db_label_attachment_delete(struct db *db, const char *iccid, int64_t directory_id, const char *kind,
                                bool *existed, struct error *err)
{
    size_t deleted = 0;
    bool ok = db_change(db,
                        SQL("DELETE FROM label_attachments"
                            " WHERE iccid = $1 AND directory_id = $2 AND kind = COALESCE($3, kind)",
                            iccid, directory_id, kind),
                        &deleted, err);
    *existed = deleted > 0;
    return ok;
}
