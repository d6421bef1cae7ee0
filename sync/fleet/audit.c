#include "sync/fleet/audit.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/clock.h"
#include "db/versions.h"

bool audit_record(struct db *db, const char *who, const char *action, const char *subject, const char *detail,
                  struct error *err)
{
    struct audit_entry entry = {
        .time = clock_now(), .who = who, .action = action, .subject = subject, .detail = detail
    };
    return db_audit_insert(db, &entry, err);
}

bool audit_record_contact(struct db *db, const char *who, const char *verb, const struct contact *contact,
                          struct error *err)
{
    char action[sizeof "contact." VERSION_CONFLICT];
    char detail[sizeof "contact -9223372036854775808"];
    snprintf(action, sizeof action, "contact.%s", verb);
    snprintf(detail, sizeof detail, "contact %" PRId64, contact->id);
    struct audit_entry entry = { .time = clock_now(), .who = who, .action = action, .detail = detail };
    return db_audit_insert_for_book(db, &entry, contact->book_id, err);
}

bool audit_list(struct arena *mem, struct db *db, const struct principal *who,
                const struct audit_filter *filter, struct audit_entries *entries, struct error *err)
{
    return principal_require(who, PERMISSION_ADMIN, err) && db_audit_list(mem, db, filter, entries, err);
}
