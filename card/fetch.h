/* Inside card/: reading a whole EF into a snapshot, in as few exchanges as the card allows. */
#pragma once

#include "card/card.h"
#include "codec/sim/snapshot.h"

/* What the unused records of a file most likely look like. A wrong guess costs only time. */
enum filler {
    FILLER_FF,
    FILLER_00,
    FILLER_00_FF, /* 00, then FF */
};

struct file_request {
    const char *path;
    enum filler filler;
    bool wants_rules;   /* worth a look into EF_ARR */
    uint8_t listed_sfi; /* what EF_PBR says, or 0 */
};

/* Adds the file to `snapshot` if the card has it. Content that is deactivated or closed to us stays NULL. */
bool fetch_file(struct arena *mem, struct card *card, const struct file_request *request,
                struct snapshot *snapshot, struct error *err);

/* Likewise, but first by the listed SFI alone, taking the shape and the rules of `twin` for as long as the
 * card's answers bear them out. */
bool fetch_file_like(struct arena *mem, struct card *card, const struct file_request *request,
                     struct sim_file twin, struct snapshot *snapshot, struct error *err);

/* Likewise for a transparent file whose size the standard fixes, without asking for its FCP. */
bool fetch_fixed_file(struct arena *mem, struct card *card, struct sim_file expected,
                      struct snapshot *snapshot, struct error *err);
