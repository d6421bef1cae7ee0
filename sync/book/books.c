#include "sync/book/books.h"

#include <string.h>

#include "base/random.h"
#include "db/attachments.h"
#include "db/cards.h"
#include "db/signal.h"
#include "sync/field.h"
#include "sync/fleet/audit.h"

enum {
    PUBLIC_ID_BYTES = 12,
    EPOCH_BYTES = 6,
    DESCRIPTION_LIMIT = 4096,
};

static bool check_visible(const struct principal *who, const struct book *book, struct error *err)
{
    if (!principal_acts_for(who, book->owner_id) || (who->only_book && who->only_book != book->id))
        return error_set(err, ERROR_NOT_FOUND, "there is no such book");
    return true;
}

bool books_find(struct arena *mem, struct db *db, const struct principal *who, const char *public_id,
                struct book *book, struct error *err)
{
    return db_book_by_public_id(mem, db, public_id, book, err) && check_visible(who, book, err);
}

bool books_find_own(struct arena *mem, struct db *db, const struct principal *who, const char *segment,
                    struct book *book, struct error *err)
{
    return db_book_by_segment(mem, db, who->user_id, segment, book, err) && check_visible(who, book, err);
}

bool books_list(struct arena *mem, struct db *db, const struct principal *who, struct book_filter filter,
                struct books *books, struct error *err)
{
    if (!principal_has(who, PERMISSION_ADMIN))
        filter.owner_id = who->user_id;
    if (!who->only_book)
        return db_books_list(mem, db, &filter, books, err);

    struct books first = { 0 };
    filter.after = filter.after < who->only_book ? who->only_book - 1 : filter.after;
    filter.limit = 1;
    if (!db_books_list(mem, db, &filter, &first, err))
        return false;
    if (first.count > 0 && first.items[0].id == who->only_book)
        *LIST_PUSH(mem, books) = first.items[0];
    return true;
}

bool books_require_writable(const struct principal *who, const struct book *book, struct error *err)
{
    return principal_require(who, PERMISSION_WRITE, err) &&
           (!book->is_read_only || error_set(err, ERROR_FORBIDDEN, "this book is read-only"));
}

char *books_new_epoch(struct arena *mem)
{
    return random_hex(mem, EPOCH_BYTES);
}

static bool apply(struct book *book, const struct book_change *change, struct error *err)
{
    if (change->name && !field_check_name("name", change->name, err))
        return false;
    if (change->description && !field_check_text("description", change->description, DESCRIPTION_LIMIT, err))
        return false;
    book->name = change->name ? change->name : book->name;
    book->description = change->description ? change->description : book->description;
    if (change->splits_numbers)
        book->splits_numbers = *change->splits_numbers;
    if (change->family_name_first)
        book->family_name_first = *change->family_name_first;
    return true;
}

static bool require_all_books(const struct principal *who, struct error *err)
{
    return principal_require(who, PERMISSION_WRITE, err) &&
           (!who->only_book || error_set(err, ERROR_FORBIDDEN, "this password is limited to one book"));
}

/* The card of that ICCID could turn up later. Every real one starts with 89 (ITU-T E.118). */
static bool is_kept_for_cards(const char *segment)
{
    enum {
        SHORTEST_ICCID = 18
    };
    size_t digits = strspn(segment, "0123456789");
    return strncmp(segment, "89", 2) == 0 && digits >= SHORTEST_ICCID &&
           (!segment[digits] || segment[digits] == '-');
}

static bool insert_plain(struct arena *mem, struct db *db, const struct principal *who, struct book *book,
                         struct error *err)
{
    struct book other;
    if (is_kept_for_cards(book->segment))
        return error_set(err, ERROR_CONFLICT, "a name like an ICCID is kept for that card's book");
    if (db_book_by_segment(mem, db, book->owner_id, book->segment, &other, err))
        return error_set(err, ERROR_CONFLICT, "there is a book of that name already");
    return err->kind == ERROR_NOT_FOUND && db_book_insert(db, book, err) &&
           audit_record(db, who->who, "book.add", book->public_id, NULL, err);
}

bool books_add(struct arena *mem, struct db *db, const struct principal *who, const char *segment,
               const struct book_change *fields, struct book *book, struct error *err)
{
    *book = (struct book){
        .public_id = random_hex(mem, PUBLIC_ID_BYTES),
        .owner_id = who->user_id,
        .owner = who->user_name,
        .kind = BOOK_KIND_PLAIN,
        .description = "",
        .epoch = books_new_epoch(mem),
    };
    book->segment = segment ? segment : book->public_id;
    book->name = book->segment;
    return require_all_books(who, err) && field_check_segment("name", book->segment, err) &&
           apply(book, fields, err) && db_begin(db, err) &&
           db_end(db, insert_plain(mem, db, who, book, err), err);
}

static bool update(struct arena *mem, struct db *db, const struct principal *who, struct book *book,
                   const struct book_change *change, struct error *err)
{
    /* A setting changes what belongs on the card, which is work for it like any other change. */
    db_signal(db, DB_TOPIC_BOOKS);
    return db_book_by_id(mem, db, book->id, book, err) && apply(book, change, err) &&
           db_book_update(db, book, err) && db_book_touch(db, book->id, &book->seq, err) &&
           audit_record(db, who->who, "book.change", book->public_id, NULL, err);
}

bool books_change(struct arena *mem, struct db *db, const struct principal *who, struct book *book,
                  const struct book_change *change, struct error *err)
{
    return principal_require(who, PERMISSION_WRITE, err) && db_begin(db, err) &&
           db_end(db, update(mem, db, who, book, change, err), err);
}

static bool erase(struct db *db, const struct principal *who, const struct book *book, struct error *err)
{
    size_t followers = 0;
    size_t past_followers = 0;
    if (!db_attachments_count(db, book->id, &followers, &past_followers, err))
        return false;
    if (followers > 0)
        return error_set(err, ERROR_CONFLICT, "this book is a directory on %zu card%s: detach it first",
                         followers, followers == 1 ? "" : "s");
    db_scrub(db);
    return (past_followers > 0 ? db_book_retire(db, book->id, err) : db_book_delete(db, book->id, err)) &&
           audit_record(db, who->who, "book.remove", book->public_id, NULL, err);
}

bool books_remove(struct db *db, const struct principal *who, const struct book *book, struct error *err)
{
    if (book->iccid)
        return error_set(err, ERROR_FORBIDDEN, "a card's book cannot be deleted: forget the card instead");
    return require_all_books(who, err) && db_begin(db, err) && db_end(db, erase(db, who, book, err), err);
}

static const char *suffix_of(const struct card_book *wanted)
{
    if (wanted->suffix)
        return wanted->suffix;
    return strcmp(wanted->kind, BOOK_KIND_GLOBAL) == 0 ? NULL : wanted->kind;
}

char *books_card_book_id(struct arena *mem, const struct card_book *wanted)
{
    const char *suffix = suffix_of(wanted);
    return suffix ? arena_printf(mem, "%s-%s", wanted->iccid, suffix) : arena_strdup(mem, wanted->iccid);
}

static const char *name_of(struct arena *mem, const struct card_book *wanted)
{
    const char *suffix = suffix_of(wanted);
    if (wanted->name)
        return wanted->name;
    return suffix ? arena_printf(mem, "SIM %s (%s)", wanted->iccid, suffix)
                  : arena_printf(mem, "SIM %s", wanted->iccid);
}

static bool insert_card_book(struct arena *mem, struct db *db, const struct card_book *wanted,
                             const char *public_id, struct book *book, struct error *err)
{
    struct card_record card;
    if (!db_card_get(mem, db, wanted->iccid, &card, err))
        return false;
    *book = (struct book){
        .public_id = public_id,
        .owner_id = card.owner_id,
        .owner = card.owner,
        .segment = public_id,
        .iccid = card.iccid,
        .kind = wanted->kind,
        .aid = wanted->aid,
        .name = name_of(mem, wanted),
        .description = "",
        .is_read_only = wanted->is_read_only,
        .epoch = books_new_epoch(mem),
    };
    return db_book_insert(db, book, err);
}

bool books_ensure(struct arena *mem, struct db *db, const struct card_book *wanted, struct book *book,
                  struct error *err)
{
    const char *public_id = books_card_book_id(mem, wanted);
    if (!db_book_by_public_id(mem, db, public_id, book, err))
        return err->kind == ERROR_NOT_FOUND && insert_card_book(mem, db, wanted, public_id, book, err);
    if (book->is_read_only == wanted->is_read_only && bytes_equal(bytes_of(book->aid), bytes_of(wanted->aid)))
        return true;
    book->is_read_only = wanted->is_read_only;
    book->aid = wanted->aid;
    return db_book_update(db, book, err);
}
