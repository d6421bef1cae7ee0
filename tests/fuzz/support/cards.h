/* Cards that an input describes. Arbitrary bytes would hardly ever make a phonebook, so a card starts as one
 * of the profiles, and the input then scribbles on it. */
#pragma once

#include "codec/image/image.h"
#include "codec/sim/entry.h"

#define FUZZ_ICCID "8999000000000000017"

/* A small card of some profile, with a few contacts. */
struct image draw_profile(struct arena *mem, struct bytes *input);

/* Overwrites or copies a record, or reshapes, withholds or drops a file. */
void draw_scribble(struct arena *mem, struct bytes *input, struct snapshot *card);

/* Clean text, mostly short. */
const char *draw_text(struct arena *mem, struct bytes *input);

/* Decodes everything on a card as the reports do, and checks that they can be written out. */
void must_inspect(struct arena *mem, const struct snapshot *card);

void must_be_same_card(const struct snapshot *got, const struct snapshot *wanted);
