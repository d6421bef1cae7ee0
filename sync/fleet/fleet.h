/* Provisioning: registering and changing cards, and attaching directories to them, with labels taken into
 * account. Each call is one transaction, so a list is done as a whole or not at all. */
#pragma once

#include "sync/book/books.h"
#include "sync/book/cards.h"

enum {
    FLEET_LIST_LIMIT = 10000
};

/* cards_register and cards_change, and then the directories of the card's label. */
bool fleet_register(struct arena *mem, struct db *db, const struct principal *who, const char *iccid,
                    const struct card_change *fields, struct card_record *card, struct error *err);
bool fleet_change(struct arena *mem, struct db *db, const struct principal *who, struct card_record *card,
                  const struct card_change *change, struct error *err);

struct fleet_attachment {
    const struct book *directory;
    const char *kind; /* as for directories_attach and directories_detach */
    bool is_attached;
};

/* Attaches or detaches by hand, which the card's present label then no longer undoes. */
bool fleet_attach(struct db *db, const struct principal *who, const struct card_record *card,
                  const struct fleet_attachment *attachment, struct error *err);

/* The same for lists. An error about one card has "iccids[N]" as its field. */

/* Cards that are known already are left as they are, and added to `known`. */
bool fleet_register_all(struct arena *mem, struct db *db, const struct principal *who,
                        const struct strings *iccids, const struct card_change *fields, struct strings *known,
                        struct error *err);
bool fleet_change_all(struct arena *mem, struct db *db, const struct principal *who,
                      const struct strings *iccids, const struct card_change *change, struct error *err);
bool fleet_attach_all(struct arena *mem, struct db *db, const struct principal *who,
                      const struct strings *iccids, const struct fleet_attachment *attachment,
                      struct error *err);
