/* The audit table. The rules are in sync/fleet/audit.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct audit_entry {
    int64_t id, time;
    const char *who, *action, *subject;
    const char *detail; /* or NULL */
};

struct audit_entries LIST_OF(struct audit_entry);

/* Members left zero do not narrow the list, which has the newest first. */
struct audit_filter {
    const char *who; /* also matches that user's tokens and devices */
    const char *action, *subject;
    int64_t before; /* an id */
    size_t limit;
};

bool db_audit_insert(struct db *db, const struct audit_entry *entry, struct error *err);

/* The same, with the book's public id as the subject. */
bool db_audit_insert_for_book(struct db *db, const struct audit_entry *entry, int64_t book_id,
                              struct error *err);

bool db_audit_list(struct arena *mem, struct db *db, const struct audit_filter *filter,
                   struct audit_entries *entries, struct error *err);

bool db_audit_prune(struct db *db, int64_t cutoff, struct error *err);
