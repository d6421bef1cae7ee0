/* A directory is a plain book that cards follow. It is stored once: an attachment only points at it. */
#pragma once

#include "db/attachments.h"
#include "sync/book/books.h"
#include "sync/book/cards.h"

/* Whether that book could be attached to books of that kind (NULL: global). */
bool directories_check(const struct book *directory, const char *kind, struct error *err);

/* Attaches `directory` to the card's book of that kind (NULL: global), which need not have been seen yet.
 * Attaching twice changes nothing. For many cards, call it inside one transaction. */
bool directories_attach(struct db *db, const struct principal *who, const struct book *directory,
                        const struct card_record *card, const char *kind, struct error *err);

/* Takes the directory off the card's book of that kind, or with NULL off all of its books. */
bool directories_detach(struct db *db, const struct principal *who, const struct book *directory,
                        const struct card_record *card, const char *kind, struct error *err);

/* The directories that a book follows now. */
bool directories_of(struct arena *mem, struct db *db, const struct book *book,
                    struct attachments *attachments, struct error *err);

/* The name under which a card's book lists a directory's contact; and back, if `name` is such a one. */
char *directories_listed_name(struct arena *mem, int64_t directory_id, const char *own_name);
bool directories_split_name(const char *name, int64_t *directory_id, const char **own_name);
