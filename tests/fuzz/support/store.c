#include "tests/fuzz/support/store.h"

#include <stdio.h>
#include <stdlib.h>

#include "db/handset_logins.h"
#include "sync/book/contacts.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/vcards.h"

#define ANN                                                                                                  \
    "BEGIN:VCARD\r\nVERSION:3.0\r\nUID:ann\r\nFN:Ann Lee\r\nN:Lee;Ann;;;\r\nTEL;TYPE=CELL:+447700900001\r\n" \
    "EMAIL:ann@example.org\r\nNOTE:Rows on Sundays\r\nEND:VCARD\r\n"

static struct arena lasting;

/* It stays inside one transaction, so nothing is ever flushed, and its files can go at once. */
static bool open_scratch(struct db **db, struct error *err)
{
    static const char *const files[] = { "store", "store-wal", "store-shm", "" };
    char folder[] = "/tmp/simbook-fuzz-XXXXXX";
    if (!mkdtemp(folder))
        return error_set(err, ERROR_IO, "cannot make %s", folder);
    bool ok =
        db_open(arena_printf(&lasting, "%s/%s", folder, files[0]), folder, db, err) && db_begin(*db, err);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        (void)remove(arena_printf(&lasting, "%s/%s", folder, files[i]));
    return ok;
}

static bool fill(struct fuzz_store *store, struct error *err)
{
    struct user user = { .name = "ada", .password_hash = "", .is_admin = true };
    const struct book_change plain = { 0 };
    const struct contact_put ann = { "ann.vcf", bytes_of(ANN) };
    struct contact_outcome outcome;
    struct book spare;
    if (!db_user_insert(store->db, &user, err) || !principal_of_user(&user, &store->ada, err) ||
        !books_add(&lasting, store->db, &store->ada, "friends", &plain, &store->friends, err) ||
        !books_add(&lasting, store->db, &store->ada, "spare", &plain, &spare, err))
        return false;
    struct handset_login login = { 0, user.id, store->friends.id, "Phone", "phone", "secret" };
    return contacts_put(&lasting, store->db, &store->ada, &store->friends, &ann, &outcome, err) &&
           db_handset_login_insert(store->db, &login, err);
}

const struct fuzz_store *store_begin(void)
{
    static struct fuzz_store store;
    struct error err = { 0 };
    if (!store.db)
        must_succeed(open_scratch(&store.db, &err) && fill(&store, &err), &err);
    must_succeed(db_begin(store.db, &err), &err);
    return &store;
}

void store_undo(const struct fuzz_store *store)
{
    struct error unused;
    db_end(store->db, false, &unused);
}

void must_hold_valid_vcards(struct arena *mem, struct db *db, const struct book *book)
{
    struct contacts contacts = { 0 };
    struct error err = { 0 };
    must_succeed(contacts_list(mem, db, book, 0, 0, &contacts, &err), &err);
    LIST_FOR_EACH (const struct contact, contact, &contacts)
        must_be_valid_vcard(mem, contact->vcard);
}
