#include "sync/book/shadow.h"

#include <string.h>

#include "base/clock.h"
#include "base/random.h"
#include "db/books.h"
#include "db/signal.h"
#include "db/versions.h"
#include "sync/account/secret.h"
#include "sync/fleet/audit.h"

static bool record(struct db *db, const char *who, const char *action, const struct contact *contact,
                   struct bytes vcard, struct error *err)
{
    struct version version = {
        .book_id = contact->book_id,
        .contact_id = contact->id,
        .seq = contact->seq,
        .time = contact->modified,
        .action = action,
        .who = who,
        .vcard = vcard,
    };
    return db_version_insert(db, &version, err) && audit_record_contact(db, who, action, contact, err);
}

static bool write_row(struct db *db, struct contact *contact, struct error *err)
{
    contact->modified = clock_now();
    contact->size = contact->vcard.len;
    db_signal(db, DB_TOPIC_BOOKS);
    return db_book_next_seq(db, contact->book_id, &contact->seq, err) && db_contact_write(db, contact, err);
}

bool shadow_save(struct arena *mem, struct db *db, const char *who, struct contact *contact,
                 struct error *err)
{
    const char *etag = secret_digest(mem, contact->vcard);
    bool is_live = contact->id != 0 && contact->etag;
    if (is_live && strcmp(contact->etag, etag) == 0)
        return true;
    if (!contact->name)
        contact->name = arena_printf(mem, "%s.vcf", random_uuid(mem));
    contact->etag = etag;
    return write_row(db, contact, err) &&
           record(db, who, is_live ? VERSION_CHANGE : VERSION_ADD, contact, contact->vcard, err);
}

bool shadow_delete(struct db *db, const char *who, const struct contact *contact, struct error *err)
{
    struct contact tombstone = *contact;
    tombstone.etag = NULL;
    tombstone.vcard = (struct bytes){ 0 };
    return write_row(db, &tombstone, err) && record(db, who, VERSION_DELETE, &tombstone, contact->vcard, err);
}

bool shadow_record_conflict(struct db *db, const char *who, const struct contact *contact, struct bytes loser,
                            struct error *err)
{
    struct contact now = *contact;
    now.modified = clock_now();
    return record(db, who, VERSION_CONFLICT, &now, loser, err);
}
