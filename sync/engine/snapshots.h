/* The snapshots that the store keeps of each card: the first ever read, and the latest. */
#pragma once

#include "codec/sim/snapshot.h"
#include "db/db.h"

/* The stored form: a card image, deflated. */
struct bytes snapshots_pack(struct arena *mem, const struct snapshot *snapshot);

/* Both give ERROR_NOT_FOUND for a card that was never read. */

/* For the engine's own use: it has the hidden entries. */
bool snapshots_last(struct arena *mem, struct db *db, const char *iccid, struct snapshot *snapshot,
                    struct error *err);

/* For the card's owner. Hidden entries are blanked unless the hidden key has been given for this card. */
bool snapshots_first(struct arena *mem, struct db *db, const char *iccid, struct snapshot *snapshot,
                     int64_t *time, struct error *err);
