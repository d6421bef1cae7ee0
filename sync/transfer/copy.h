/* Moves a phonebook to a replacement SIM, or between any two books. The first book stays as it is. */
#pragma once

#include "sync/transfer/import.h"

/* Imports the book's own contacts into `to`, so copying twice adds nothing. A card's book also gets the
 * directories that the caller may attach; the others become warnings. */
bool copy_book(struct arena *mem, struct db *db, const struct principal *who, const struct book *from,
               const struct book *to, struct import_options options, struct import_report *report,
               struct error *err);
