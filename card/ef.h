/* Inside card/: the commands that read, search and write the records of an EF. */
#pragma once

#include "card/apdu.h"
#include "codec/sim/snapshot.h"

/* Reads one record into `out`, which has room for it. How the card took it is in `reply`. */
bool ef_read_record(struct card *card, const struct sim_file *file, size_t record, uint8_t *out,
                    struct reply *reply, struct error *err);

/* Whether a record of at most APDU_MAX_DATA bytes can be read, and equals `content`. */
bool ef_holds(struct card *card, const struct sim_file *file, size_t record, struct bytes content, bool *does,
              struct error *err);

/* Whether many records are likely to have this content, so that a search for it pays. */
bool ef_looks_unused(struct bytes record);

/* Sets found[n] for each record n that equals `content`; for none if the card cannot search. */
bool ef_search(struct card *card, const struct sim_file *file, struct bytes content,
               bool found[UINT8_MAX + 1], struct error *err);

bool ef_write_record(struct card *card, const struct sim_file *file, size_t record, struct bytes content,
                     struct error *err);

/* Fails for a command that the card refused. Where a PIN would help, that is ERROR_CARD_LOCKED. */
bool ef_refusal(struct error *err, const struct reply *reply, enum access needed, const char *verb,
                const char *path);
