/* The owner's answer to a hold. A card that has lost most of its entries at once was more likely wiped by
 * accident than on purpose, so neither side changes until somebody says which it was. The card need not be
 * present. */
#pragma once

#include "db/books.h"
#include "sync/account/principal.h"

enum hold_choice {
    HOLD_RESTORE, /* the contacts go back onto the card */
    HOLD_ACCEPT,  /* they are deleted from the book too, and stay in its history */
};

/* ERROR_CONFLICT if the book is not held. */
bool hold_resolve(struct db *db, const struct principal *who, const struct book *book,
                  enum hold_choice choice, struct error *err);
