/* Books: those on cards, and plain ones. Finding a book is what checks that the caller may see it, so the
 * operations that take a `struct book` only check what more they need. */
#pragma once

#include "db/books.h"
#include "sync/account/principal.h"

#define BOOK_KIND_GLOBAL "global"
#define BOOK_KIND_PLAIN "plain"

/* Somebody else's book is ERROR_NOT_FOUND, except to an administrator. */
bool books_find(struct arena *mem, struct db *db, const struct principal *who, const char *public_id,
                struct book *book, struct error *err);

/* One of the caller's own, by the segment of its CardDAV URL. */
bool books_find_own(struct arena *mem, struct db *db, const struct principal *who, const char *segment,
                    struct book *book, struct error *err);

/* An administrator sees everybody's books, and others their own, whatever the filter says. */
bool books_list(struct arena *mem, struct db *db, const struct principal *who, struct book_filter filter,
                struct books *books, struct error *err);

/* ERROR_FORBIDDEN if the book is read-only, or the caller is. */
bool books_require_writable(const struct principal *who, const struct book *book, struct error *err);

/* Members left NULL stay as they are. */
struct book_change {
    const char *name, *description;
    const bool *splits_numbers, *family_name_first;
};

/* Makes a plain book for the caller. With `segment` NULL its URL ends in its public id.
 * ERROR_CONFLICT if the segment is taken, or has the form of a card book's id. */
bool books_add(struct arena *mem, struct db *db, const struct principal *who, const char *segment,
               const struct book_change *fields, struct book *book, struct error *err);

bool books_change(struct arena *mem, struct db *db, const struct principal *who, struct book *book,
                  const struct book_change *change, struct error *err);

/* Erases a plain book with its history. ERROR_FORBIDDEN for a card's; ERROR_CONFLICT while cards follow it.
 */
bool books_remove(struct db *db, const struct principal *who, const struct book *book, struct error *err);

struct card_book {
    const char *iccid;
    const char *kind;
    const char *suffix; /* of its public id, where that is not the kind: "local2" */
    const char *aid;
    const char *name; /* for people; NULL makes one of the kind and the ICCID */
    bool is_read_only;
};

/* For the engine: finds or makes a book of a known card, and brings `aid` and `is_read_only` up to date. */
bool books_ensure(struct arena *mem, struct db *db, const struct card_book *wanted, struct book *book,
                  struct error *err);

/* The public id that such a book has, or would have. */
char *books_card_book_id(struct arena *mem, const struct card_book *wanted);

/* A value for a book's epoch that no earlier sync token holds. */
char *books_new_epoch(struct arena *mem);
