/* Who changed what, by any protocol. An operation records itself inside its own transaction, so the log and
 * the store never disagree. Entries name things by id and never hold a contact or a secret. */
#pragma once

#include "db/audit.h"
#include "db/contacts.h"
#include "sync/account/principal.h"

enum {
    AUDIT_DAYS = 400
};

/* `action` is a noun and a verb, such as "user.add". `subject` is a user's name, an ICCID or a book's public
 * id. `detail` may be NULL. */
bool audit_record(struct db *db, const char *who, const char *action, const char *subject, const char *detail,
                  struct error *err);

/* `verb` is the action of a version: "add" is recorded as "contact.add". The subject is the contact's book.
 */
bool audit_record_contact(struct db *db, const char *who, const char *verb, const struct contact *contact,
                          struct error *err);

/* For administrators. */
bool audit_list(struct arena *mem, struct db *db, const struct principal *who,
                const struct audit_filter *filter, struct audit_entries *entries, struct error *err);
