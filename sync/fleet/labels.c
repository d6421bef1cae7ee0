#include "sync/fleet/labels.h"

#include <string.h>

#include "sync/book/directories.h"
#include "sync/field.h"
#include "sync/fleet/audit.h"

static bool start_following(struct db *db, const struct principal *who, const struct book *directory,
                            const struct label_rule *rule, const struct card_record *card, struct error *err)
{
    if (!db_begin(db, err))
        return false;
    bool ok = db_label_attachment_insert(db, card->iccid, rule, err) &&
              directories_attach(db, who, directory, card, rule->kind, err);
    return db_end(db, ok, err) || err->kind == ERROR_FORBIDDEN;
}

static bool stop_following(struct db *db, const struct principal *who, const struct book *directory,
                           const struct label_rule *rule, const struct card_record *card, struct error *err)
{
    bool was_by_label = false;
    return db_label_attachment_delete(db, card->iccid, directory->id, rule->kind, &was_by_label, err) &&
           (!was_by_label || directories_detach(db, who, directory, card, rule->kind, err));
}

typedef bool label_step(struct db *db, const struct principal *who, const struct book *directory,
                        const struct label_rule *rule, const struct card_record *card, struct error *err);

static bool for_each_card(struct arena *mem, struct db *db, const struct principal *who,
                          const struct book *directory, const struct label_rule *rule, label_step *step,
                          struct error *err)
{
    struct card_records cards = { 0 };
    if (!cards_list(mem, db, who, (struct card_filter){ .label = rule->label }, &cards, err))
        return false;
    LIST_FOR_EACH (const struct card_record, card, &cards) {
        if (!step(db, who, directory, rule, card, err))
            return false;
    }
    return true;
}

static bool audit(struct arena *mem, struct db *db, const struct principal *who, const char *action,
                  const struct book *directory, const struct label_rule *rule, struct error *err)
{
    return audit_record(db, who->who, action, directory->public_id,
                        arena_printf(mem, "label \"%s\", %s book", rule->label, rule->kind), err);
}

bool labels_attach(struct arena *mem, struct db *db, const struct principal *who,
                   const struct book *directory, const char *label, const char *kind, struct error *err)
{
    struct label_rule rule = { label, directory->id, kind ? kind : BOOK_KIND_GLOBAL };
    if (!principal_require(who, PERMISSION_ADMIN, err) || !field_check_name("label", label, err) ||
        !directories_check(directory, rule.kind, err) || !db_begin(db, err))
        return false;
    bool ok = db_label_rule_insert(db, &rule, err) &&
              audit(mem, db, who, "label.attach", directory, &rule, err) &&
              for_each_card(mem, db, who, directory, &rule, start_following, err);
    return db_end(db, ok, err);
}

static bool drop_rules(struct arena *mem, struct db *db, const struct principal *who,
                       const struct book *directory, const char *label, const char *kind, struct error *err)
{
    struct label_rules rules = { 0 };
    if (!db_label_rules_of_label(mem, db, label, &rules, err))
        return false;
    LIST_FOR_EACH (const struct label_rule, rule, &rules) {
        if (rule->directory_id != directory->id || (kind && strcmp(kind, rule->kind) != 0))
            continue;
        if (!db_label_rule_delete(db, rule, err) ||
            !audit(mem, db, who, "label.detach", directory, rule, err) ||
            !for_each_card(mem, db, who, directory, rule, stop_following, err))
            return false;
    }
    return true;
}

bool labels_detach(struct arena *mem, struct db *db, const struct principal *who,
                   const struct book *directory, const char *label, const char *kind, struct error *err)
{
    return principal_require(who, PERMISSION_ADMIN, err) && db_begin(db, err) &&
           db_end(db, drop_rules(mem, db, who, directory, label, kind, err), err);
}

bool labels_of_directory(struct arena *mem, struct db *db, const struct book *directory,
                         struct label_rules *rules, struct error *err)
{
    return db_label_rules_of_directory(mem, db, directory->id, rules, err);
}

static bool for_each_rule(struct arena *mem, struct db *db, const struct principal *who, const char *label,
                          const struct card_record *card, label_step *step, struct error *err)
{
    struct label_rules rules = { 0 };
    if (!db_label_rules_of_label(mem, db, label, &rules, err))
        return false;
    if (rules.count > 0 && !principal_has(who, PERMISSION_ADMIN)) {
        error_record(err, ERROR_FORBIDDEN, "label",
                     "only an administrator can give or take a label that has directories");
        return false;
    }
    LIST_FOR_EACH (const struct label_rule, rule, &rules) {
        struct book directory;
        if (!db_book_by_id(mem, db, rule->directory_id, &directory, err) ||
            !step(db, who, &directory, rule, card, err))
            return false;
    }
    return true;
}

bool labels_follow(struct arena *mem, struct db *db, const struct principal *who,
                   const struct card_record *card, const char *old_label, struct error *err)
{
    return strcmp(old_label, card->label) == 0 ||
           (for_each_rule(mem, db, who, old_label, card, stop_following, err) &&
            for_each_rule(mem, db, who, card->label, card, start_following, err));
}
