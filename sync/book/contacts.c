#include "sync/book/contacts.h"

#include <string.h>

#include "base/random.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/repair.h"
#include "sync/book/changes.h"
#include "sync/book/directories.h"
#include "sync/book/shadow.h"
#include "sync/field.h"

static bool no_such_contact(struct error *err)
{
    return error_set(err, ERROR_NOT_FOUND, "there is no such contact");
}

/* Passes a live contact of the book, or of a directory that it follows. */
static bool check_listed(struct arena *mem, struct db *db, const struct book *book, struct contact *contact,
                         struct error *err)
{
    struct attachments attachments = { 0 };
    if (!contact->etag)
        return no_such_contact(err);
    if (contact->book_id == book->id)
        return true;
    if (!directories_of(mem, db, book, &attachments, err))
        return false;
    LIST_FOR_EACH (const struct attachment, attachment, &attachments) {
        if (attachment->directory_id == contact->book_id) {
            contact->name = directories_listed_name(mem, contact->book_id, contact->name);
            return true;
        }
    }
    return no_such_contact(err);
}

static bool is_in_directory(const struct book *book, const char *name, int64_t *directory_id,
                            const char **own_name)
{
    return book->iccid && directories_split_name(name, directory_id, own_name);
}

bool contacts_get(struct arena *mem, struct db *db, const struct book *book, const char *name,
                  struct contact *contact, struct error *err)
{
    int64_t book_id = book->id;
    if (is_in_directory(book, name, &book_id, &name) && book_id == book->id)
        return no_such_contact(err);
    return db_contact_by_name(mem, db, book_id, name, contact, err) &&
           check_listed(mem, db, book, contact, err);
}

bool contacts_get_by_id(struct arena *mem, struct db *db, const struct book *book, int64_t id,
                        struct contact *contact, struct error *err)
{
    return db_contact_by_id(mem, db, id, contact, err) && check_listed(mem, db, book, contact, err);
}

bool contacts_get_by_uid(struct arena *mem, struct db *db, const struct book *book, const char *uid,
                         struct contact *contact, struct error *err)
{
    return db_contact_by_uid(mem, db, book->id, uid, contact, err) &&
           check_listed(mem, db, book, contact, err);
}

bool contacts_get_batch(struct arena *mem, struct db *db, const struct book *book,
                        const struct contact_names *names, struct contacts *contacts, struct error *err)
{
    enum {
        BATCHED_SIZE_LIMIT = 64 * 1024
    };
    return db_contacts_by_names(mem, db, book->id, names, BATCHED_SIZE_LIMIT, contacts, err);
}

bool contacts_each(struct db *db, const struct book *book, const struct contact_visitor *visitor,
                   struct error *err)
{
    struct arena mem = { 0 };
    struct changes changes;
    bool ok = changes_since(&mem, db, book, NULL, 0, visitor, &changes, err);
    arena_release(&mem);
    return ok;
}

bool contacts_list(struct arena *mem, struct db *db, const struct book *book, int64_t after_id, size_t limit,
                   struct contacts *contacts, struct error *err)
{
    size_t first = contacts->count;
    if (!db_contacts_page(mem, db, book->id, after_id, limit, contacts, err))
        return false;
    for (size_t i = first; i < contacts->count; i++) {
        struct contact *contact = &contacts->items[i];
        if (contact->book_id != book->id)
            contact->name = directories_listed_name(mem, contact->book_id, contact->name);
    }
    return true;
}

static bool check_writable(const struct principal *who, const struct book *book, const char *name,
                           struct error *err)
{
    int64_t directory_id = 0;
    if (name && is_in_directory(book, name, &directory_id, &name))
        return error_set(err, ERROR_FORBIDDEN,
                         "this contact belongs to a directory, and can be changed only there");
    return books_require_writable(who, book, err);
}

/* Finds what the put would replace: a live contact, a deleted one, or nothing. */
static bool find_target(struct arena *mem, struct db *db, const struct book *book, const char *name,
                        const char *uid, struct contact *target, struct error *err)
{
    if (!(name ? db_contact_by_name(mem, db, book->id, name, target, err)
               : db_contact_by_uid(mem, db, book->id, uid, target, err)))
        return false;
    if (!target->id)
        *target = (struct contact){ .book_id = book->id, .name = name };
    return true;
}

bool contacts_check_uid(struct arena *mem, struct db *db, const struct contact *contact, const char *uid,
                        struct contact *holder, struct error *err)
{
    if (contact->etag && strcmp(contact->uid, uid) == 0)
        return true;
    return db_contact_by_uid(mem, db, contact->book_id, uid, holder, err) &&
           (!holder->etag || error_set(err, ERROR_CONFLICT, "another contact of this book has the same UID"));
}

static bool store(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                  const struct contact_put *put, struct repaired_vcard *given,
                  struct contact_outcome *outcome, struct error *err)
{
    struct contact target;
    const char *uid = vcard_uid(given->card);
    if (!find_target(mem, db, book, put->name, *uid ? uid : random_uuid(mem), &target, err) ||
        !conditions_check(put->conditions, target.etag, err))
        return false;
    /* A client that sends no UID is still editing the same contact. */
    if (!*uid) {
        if (!vcard_repair(mem, put->vcard, target.etag ? target.uid : random_uuid(mem), given, err))
            return false;
        uid = vcard_uid(given->card);
    }
    if (!contacts_check_uid(mem, db, &target, uid, &outcome->contact, err))
        return false;
    *outcome = (struct contact_outcome){
        .contact = target,
        .is_new = !target.etag,
        .is_unchanged = target.etag && bytes_equal(target.vcard, given->text),
        .is_repaired = given->is_changed,
    };
    outcome->contact.uid = uid;
    outcome->contact.is_group = vcard_is_group(given->card);
    outcome->contact.vcard = given->text;
    return shadow_save(mem, db, who->who, &outcome->contact, err);
}

static bool read_vcard(struct arena *mem, struct bytes text, struct repaired_vcard *vcard, struct error *err)
{
    if (text.len <= CONTACT_SIZE_LIMIT && !vcard_repair(mem, text, NULL, vcard, err))
        return false;
    if (text.len > CONTACT_SIZE_LIMIT || vcard->text.len > CONTACT_SIZE_LIMIT)
        return error_set(err, ERROR_TOO_LARGE, "a vCard is limited to %d bytes", CONTACT_SIZE_LIMIT);
    return field_check_text("UID", vcard_uid(vcard->card), CONTACT_UID_LIMIT, err);
}

bool contacts_put(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                  const struct contact_put *put, struct contact_outcome *outcome, struct error *err)
{
    struct repaired_vcard given;
    *outcome = (struct contact_outcome){ 0 };
    return check_writable(who, book, put->name, err) &&
           (!put->name || field_check_segment("name", put->name, err)) &&
           read_vcard(mem, put->vcard, &given, err) && db_begin(db, err) &&
           db_end(db, store(mem, db, who, book, put, &given, outcome, err), err);
}

bool contacts_delete(struct db *db, const struct principal *who, const struct book *book, const char *name,
                     struct conditions conditions, struct error *err)
{
    if (!check_writable(who, book, name, err) || !db_begin(db, err))
        return false;
    struct arena mem = { 0 };
    struct contact contact;
    bool ok = contacts_get(&mem, db, book, name, &contact, err) &&
              conditions_check(conditions, contact.etag, err) && shadow_delete(db, who->who, &contact, err);
    arena_release(&mem);
    return db_end(db, ok, err);
}
