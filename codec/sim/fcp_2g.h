/* A 2G SIM's response to SELECT (TS 51.011 9.2.1). Readers call fcp_decode, which takes either form. */
#pragma once

#include "codec/sim/fcp.h"

/* Sets the members of `fcp` that the response tells. */
bool fcp_decode_2g(struct bytes response, struct fcp *fcp, struct error *err);

void fcp_encode_2g(struct buffer *out, const struct fcp *fcp);
