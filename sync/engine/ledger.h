/* Between the store and the model of a book: its contacts and links. Both calls run in the caller's
 * transaction. */
#pragma once

#include "db/books.h"
#include "db/links.h"
#include "sync/engine/model.h"

/* What history and the audit log say made a change that came from a card. */
#define WHO_CARD "card"

struct ledger {
    struct db *db;
    const struct book *book;
    struct book_model *model;
    struct links links; /* as loaded */
};

/* Fills in model->members. */
bool ledger_load(struct ledger *ledger, struct error *err);

/* Saves the members that the card changed, and the links. The model's steps come after
 * `step_offset` others. */
bool ledger_save(struct ledger *ledger, size_t step_offset, struct error *err);

/* Saves only which links are lost, for a hold. */
bool ledger_save_losses(struct ledger *ledger, struct error *err);
