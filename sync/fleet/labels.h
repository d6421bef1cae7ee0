/* Directories by label. Every card with the label follows the directory, now or when it gets the label, and
 * stops when it loses it. What was attached by hand stays. Only administrators make these rules, or move a
 * card into or out of one: otherwise anybody could read a directory by labelling a card of their own. */
#pragma once

#include "db/labels.h"
#include "sync/book/books.h"
#include "sync/book/cards.h"

/* `kind` is as for directories_attach. Cards whose book of that kind is read-only are passed over. */
bool labels_attach(struct arena *mem, struct db *db, const struct principal *who,
                   const struct book *directory, const char *label, const char *kind, struct error *err);

/* With `kind` NULL, for every kind. */
bool labels_detach(struct arena *mem, struct db *db, const struct principal *who,
                   const struct book *directory, const char *label, const char *kind, struct error *err);

bool labels_of_directory(struct arena *mem, struct db *db, const struct book *directory,
                         struct label_rules *rules, struct error *err);

/* Brings a card's directories in line with its label, in the transaction that changed it from `old_label`. */
bool labels_follow(struct arena *mem, struct db *db, const struct principal *who,
                   const struct card_record *card, const char *old_label, struct error *err);
