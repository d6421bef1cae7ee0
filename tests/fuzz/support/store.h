/* A store that is the same for every input. The user "ada" has the book "friends" with the contact "ann.vcf",
 * an empty book "spare", and the SyncML login "phone" with the password "secret" for the first. */
#pragma once

#include "sync/book/books.h"

struct fuzz_store {
    struct db *db;
    struct principal ada;
    struct book friends;
};

/* Whatever is done between the two is undone. */
const struct fuzz_store *store_begin(void);
void store_undo(const struct fuzz_store *store);

/* Every contact of the book must be a valid vCard. */
void must_hold_valid_vcards(struct arena *mem, struct db *db, const struct book *book);
