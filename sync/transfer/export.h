/* The contacts of a book as vCards, ready for contact_file_write. */
#pragma once

#include "codec/file/contact_file.h"
#include "codec/sim/phonebook.h"
#include "sync/book/books.h"

/* From the store: whole vCards, with those of the book's directories. */
bool export_book(struct arena *mem, struct db *db, const struct book *book, struct vcards *cards,
                 struct error *err);

/* Straight from a card: what its entries say, in the order of their slots and without UIDs. */
struct vcards export_phonebook(struct arena *mem, const struct phonebook *book);
