/* Shows card work on standard error: a line that counts records, if that is a terminal, or else a trace. */
#pragma once

#include "base/arena.h"
#include "card/card.h"

struct card_observer progress_observer(struct arena *mem, bool traces);

/* Takes the counting line away, before something else is printed. */
void progress_clear(void);
