/* Inside card/: follows an FCP's reference into EF_ARR. Each rule is read once. */
#pragma once

#include "card/card.h"
#include "codec/sim/fcp.h"

/* Fills in fcp->rules for the file at `path`, as far as the card tells. It may change the selection. */
bool rules_resolve(struct card *card, const char *path, struct fcp *fcp, struct error *err);
