/* The books table. The rules are in sync/book/books.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct book {
    int64_t id;
    const char *public_id; /* "ICCID", "ICCID-local", or opaque */
    int64_t owner_id;
    const char *owner;   /* the user's name; NULL until there is an administrator */
    const char *segment; /* of its CardDAV URL: a card book's public id, or the name given to MKCOL */
    const char *iccid;   /* NULL for a plain book */
    const char *kind;    /* "global", "local", "fdn"... or "plain" */
    const char *aid;     /* in hex, for a book inside an application; otherwise NULL */
    const char *name, *description;
    bool is_read_only, splits_numbers, family_name_first;
    bool has_directories; /* now or in the past */
    const char *epoch;
    int64_t seq; /* the number of its newest change, when it was read */
};

struct books LIST_OF(struct book);

/* Members left zero do not narrow the list. It is in the order of ids, so a card's global book is first. */
struct book_filter {
    int64_t owner_id;
    const char *iccid;
    const char *kind;
    int64_t after; /* an id */
    size_t limit;
};

/* Each gives ERROR_NOT_FOUND if there is none. */
bool db_book_by_id(struct arena *mem, struct db *db, int64_t id, struct book *book, struct error *err);
bool db_book_by_public_id(struct arena *mem, struct db *db, const char *public_id, struct book *book,
                          struct error *err);
bool db_book_by_segment(struct arena *mem, struct db *db, int64_t owner_id, const char *segment,
                        struct book *book, struct error *err);

bool db_books_list(struct arena *mem, struct db *db, const struct book_filter *filter, struct books *books,
                   struct error *err);

/* Sets book->id. */
bool db_book_insert(struct db *db, struct book *book, struct error *err);

/* Saves name, description, aid and the three settings. */
bool db_book_update(struct db *db, const struct book *book, struct error *err);
bool db_book_delete(struct db *db, int64_t id, struct error *err);

/* Empties a former directory and hides it, but keeps the ids that cards and sync tokens name. */
bool db_book_retire(struct db *db, int64_t id, struct error *err);

/* The number of the book's next change, which is taken by writing a contact with it in this transaction. */
bool db_book_next_seq(struct db *db, int64_t id, int64_t *seq, struct error *err);

/* Takes the next number for a change that is not to a contact. */
bool db_book_touch(struct db *db, int64_t id, int64_t *seq, struct error *err);

/* Gives each book an epoch of its own that starts with `epoch`, and makes each card's due for a sync. */
bool db_books_start_afresh(struct db *db, const char *epoch, struct error *err);
