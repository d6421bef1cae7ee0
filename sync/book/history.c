#include "sync/book/history.h"

#include <string.h>

#include "base/clock.h"
#include "codec/vcard/contact.h"
#include "sync/book/shadow.h"

bool history_list(struct arena *mem, struct db *db, const struct book *book,
                  const struct version_filter *filter, struct versions *versions, struct error *err)
{
    return db_versions_list(mem, db, book->id, filter, versions, err);
}

static bool take_vcard(struct arena *mem, struct bytes text, struct contact *contact, struct error *err)
{
    struct vcard *card = NULL;
    if (!vcard_parse(mem, text, &card, err))
        return false;
    contact->uid = vcard_uid(card);
    contact->is_group = vcard_is_group(card);
    contact->vcard = text;
    return true;
}

static bool make_current(struct arena *mem, struct db *db, const struct principal *who, struct bytes vcard,
                         bool checks_uid, struct contact *contact, struct error *err)
{
    struct contact before = *contact;
    struct contact holder;
    return take_vcard(mem, vcard, contact, err) &&
           (!checks_uid || contacts_check_uid(mem, db, &before, contact->uid, &holder, err)) &&
           shadow_save(mem, db, who->who, contact, err);
}

bool history_restore_version(struct arena *mem, struct db *db, const struct principal *who,
                             const struct book *book, int64_t version_id, struct contact *contact,
                             struct error *err)
{
    if (!books_require_writable(who, book, err) || !db_begin(db, err))
        return false;
    struct version version;
    bool ok = db_version_get(mem, db, book->id, version_id, &version, err) &&
              db_contact_by_id(mem, db, version.contact_id, contact, err) &&
              make_current(mem, db, who, version.vcard, true, contact, err);
    return db_end(db, ok, err);
}

struct rewind {
    const struct principal *who;
    bool is_whole_book;
    struct restored *restored;
};

static bool rewind_contact(struct arena *mem, struct db *db, const struct rewind *rewind,
                           const struct version *then, struct error *err)
{
    struct contact contact;
    if (!db_contact_by_id(mem, db, then->contact_id, &contact, err))
        return false;
    if (strcmp(then->action, VERSION_DELETE) == 0) {
        rewind->restored->deleted += contact.etag ? 1 : 0;
        return !contact.etag || shadow_delete(db, rewind->who->who, &contact, err);
    }
    if (bytes_equal(contact.vcard, then->vcard))
        return true;
    *(contact.etag ? &rewind->restored->changed : &rewind->restored->added) += 1;
    /* The UIDs of a whole book were distinct then, and will be again once all of it is back. */
    return make_current(mem, db, rewind->who, then->vcard, !rewind->is_whole_book, &contact, err);
}

static bool check_reach(struct arena *mem, struct db *db, int64_t time, struct error *err)
{
    int64_t horizon = 0;
    return db_versions_horizon(db, &horizon, err) &&
           (time >= horizon ||
            error_set(err, ERROR_CONFLICT, "history reaches back only to %s", clock_format(mem, horizon)));
}

bool history_restore_as_of(struct db *db, const struct principal *who, const struct book *book,
                           int64_t contact_id, int64_t time, struct restored *restored, struct error *err)
{
    if (!books_require_writable(who, book, err) || !db_begin(db, err))
        return false;
    *restored = (struct restored){ 0 };
    struct rewind rewind = { who, contact_id == 0, restored };
    struct arena mem = { 0 };
    struct versions versions = { 0 };
    bool ok = check_reach(&mem, db, time, err) &&
              db_versions_as_of(&mem, db, book->id, contact_id, time, &versions, err);
    for (size_t i = 0; ok && i < versions.count; i++) {
        struct arena scratch = { 0 };
        ok = rewind_contact(&scratch, db, &rewind, &versions.items[i], err);
        arena_release(&scratch);
    }
    arena_release(&mem);
    return db_end(db, ok, err);
}

bool history_prune(struct db *db, int64_t cutoff, bool *has_more, struct error *err)
{
    return db_begin(db, err) && db_end(db, db_versions_prune(db, cutoff, has_more, err), err);
}
