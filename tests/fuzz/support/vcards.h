/* What every vCard must be that is stored or served. */
#pragma once

#include "codec/vcard/vcard.h"

/* Clean UTF-8 that parses, and that repairing leaves alone. Gives the card. */
struct vcard *must_be_valid_vcard(struct arena *mem, struct bytes text);
