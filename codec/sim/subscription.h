/* The files of the subscription: a USIM has them in its application, and a 2G SIM in DF_GSM or DF_TELECOM. */
#pragma once

#include "codec/sim/snapshot.h"

/* The file of the first USIM or else, unless `directory` is NULL, of that directory; or NULL. */
const struct sim_file *subscription_file(struct arena *mem, const struct snapshot *snapshot, uint16_t fid,
                                         const char *directory);
