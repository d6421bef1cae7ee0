#include "db/books.h"

#include "db/book_seq.h"

#define SELECT_BOOK                                                                                          \
    "SELECT b.id, public_id, owner_id, (SELECT name FROM users WHERE id = owner_id), segment, iccid, kind, " \
    "aid, name, description, is_read_only, splits_numbers, family_name_first, "                              \
    "COALESCE((SELECT 1 FROM attachments WHERE book_id = b.id LIMIT 1), 0), epoch, " BOOK_SEQ                \
    " FROM books b WHERE is_deleted = 0 AND "

/* The condition that has an index is repeated before these, in a form that lets the engine use it. */
#define FILTERED                                                                                             \
    "id > $1 AND ($2 = 0 OR owner_id = $2) AND ($3 IS NULL OR iccid = $3) AND ($4 IS NULL OR kind = $4) "    \
    "ORDER BY id LIMIT $5"

static bool next_book(struct arena *mem, struct db_rows *rows, struct book *book)
{
    return db_next(mem, rows,
                   INTO(&book->id, &book->public_id, &book->owner_id, &book->owner, &book->segment,
                        &book->iccid, &book->kind, &book->aid, &book->name, &book->description,
                        &book->is_read_only, &book->splits_numbers, &book->family_name_first,
                        &book->has_directories, &book->epoch, &book->seq));
}

static bool no_such_book(struct error *err)
{
    return error_set(err, ERROR_NOT_FOUND, "there is no such book");
}

static bool get_book(struct arena *mem, struct db *db, struct db_sql sql, struct book *book,
                     struct error *err)
{
    struct db_rows rows = db_query(db, sql);
    bool found = next_book(mem, &rows, book);
    return db_finish(&rows, err) && (found || no_such_book(err));
}

bool db_book_by_id(struct arena *mem, struct db *db, int64_t id, struct book *book, struct error *err)
{
    return get_book(mem, db, SQL(SELECT_BOOK "id = $1", id), book, err);
}

bool db_book_by_public_id(struct arena *mem, struct db *db, const char *public_id, struct book *book,
                          struct error *err)
{
    return get_book(mem, db, SQL(SELECT_BOOK "public_id = $1", public_id), book, err);
}

bool db_book_by_segment(struct arena *mem, struct db *db, int64_t owner_id, const char *segment,
                        struct book *book, struct error *err)
{
    return get_book(mem, db, SQL(SELECT_BOOK "owner_id = $1 AND segment = $2", owner_id, segment), book, err);
}

static const char *listing_for(const struct book_filter *filter)
{
    if (filter->iccid)
        return SELECT_BOOK "iccid = $3 AND " FILTERED;
    return filter->owner_id ? SELECT_BOOK "owner_id = $2 AND " FILTERED : SELECT_BOOK FILTERED;
}

bool db_books_list(struct arena *mem, struct db *db, const struct book_filter *filter, struct books *books,
                   struct error *err)
{
    struct book book;
    struct db_rows rows = db_query(db, SQL(listing_for(filter), filter->after, filter->owner_id,
                                           filter->iccid, filter->kind, db_limit(filter->limit)));
    while (next_book(mem, &rows, &book))
        *LIST_PUSH(mem, books) = book;
    return db_finish(&rows, err);
}

bool db_book_insert(struct db *db, struct book *book, struct error *err)
{
    return db_get(NULL, db,
                  SQL("INSERT INTO books (public_id, owner_id, segment, iccid, kind, aid, name, description, "
                      "is_read_only, splits_numbers, family_name_first, epoch) "
                      "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12) RETURNING id",
                      book->public_id, db_integer_or_null(book->owner_id), book->segment, book->iccid,
                      book->kind, book->aid, book->name, book->description, book->is_read_only,
                      book->splits_numbers, book->family_name_first, book->epoch),
                  INTO(&book->id), NULL, err);
}

bool db_book_update(struct db *db, const struct book *book, struct error *err)
{
    return db_run(db,
                  SQL("UPDATE books SET name = $2, description = $3, aid = $4, is_read_only = $5, "
                      "splits_numbers = $6, family_name_first = $7 WHERE id = $1",
                      book->id, book->name, book->description, book->aid, book->is_read_only,
                      book->splits_numbers, book->family_name_first),
                  err);
}

bool db_book_delete(struct db *db, int64_t id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM books WHERE id = $1", id), err);
}

bool db_book_retire(struct db *db, int64_t id, struct error *err)
{
    return db_run(db, SQL("DELETE FROM versions WHERE book_id = $1", id), err) &&
           db_run(db, SQL("DELETE FROM properties WHERE book_id = $1", id), err) &&
           db_run(db, SQL("DELETE FROM device_passwords WHERE book_id = $1", id), err) &&
           db_run(db,
                  SQL("UPDATE contacts SET signature = 0, etag = NULL, vcard = NULL WHERE book_id = $1", id),
                  err) &&
           db_run(db,
                  SQL("UPDATE books SET is_deleted = 1, owner_id = NULL, name = '', description = '' "
                      "WHERE id = $1",
                      id),
                  err);
}

bool db_book_next_seq(struct db *db, int64_t id, int64_t *seq, struct error *err)
{
    bool found = false;
    return db_get(NULL, db, SQL("SELECT " BOOK_SEQ " + 1 FROM books b WHERE id = $1 AND is_deleted = 0", id),
                  INTO(seq), &found, err) &&
           (found || no_such_book(err));
}

bool db_book_touch(struct db *db, int64_t id, int64_t *seq, struct error *err)
{
    return db_book_next_seq(db, id, seq, err) &&
           db_run(db, SQL("UPDATE books SET own_seq = $2 WHERE id = $1", id, *seq), err);
}

bool db_books_start_afresh(struct db *db, const char *epoch, struct error *err)
{
    return db_run(db, SQL("UPDATE books SET epoch = $1 || id", epoch), err) &&
           db_run(db, SQL("UPDATE books AS b SET own_seq = " BOOK_SEQ " + 1 WHERE iccid IS NOT NULL"), err);
}
