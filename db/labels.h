/* The tables label_rules and label_attachments. The rules are in sync/fleet/labels.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

/* Every card with this label follows the directory, in its book of this kind. */
struct label_rule {
    const char *label;
    int64_t directory_id;
    const char *kind;
};

struct label_rules LIST_OF(struct label_rule);

bool db_label_rules_of_label(struct arena *mem, struct db *db, const char *label, struct label_rules *rules,
                             struct error *err);
bool db_label_rules_of_directory(struct arena *mem, struct db *db, int64_t directory_id,
                                 struct label_rules *rules, struct error *err);

/* Neither minds if there is nothing to do. */
bool db_label_rule_insert(struct db *db, const struct label_rule *rule, struct error *err);
bool db_label_rule_delete(struct db *db, const struct label_rule *rule, struct error *err);

/* Notes that the rule is about to attach its directory to the card, unless that is attached already. */
bool db_label_attachment_insert(struct db *db, const char *iccid, const struct label_rule *rule,
                                struct error *err);

/* With `kind` NULL, for every kind. */
bool db_label_attachment_delete(struct db *db, const char *iccid, int64_t directory_id, const char *kind,
                                bool *existed, struct error *err);
