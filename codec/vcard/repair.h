/* From whatever a client or a file calls a vCard to one that may be stored and served. */
#pragma once

#include "codec/vcard/vcard.h"

struct repaired_vcard {
    struct vcard *card;
    struct bytes text; /* the input itself, unless `is_changed` */
    bool is_changed;
};

/* A valid 3.0 or 4.0 card comes back byte for byte, also with bare LF line ends. Otherwise only the
 * properties at fault are rewritten: 2.1 becomes 3.0, quoted-printable and CHARSET are decoded, stray bytes
 * are read as Windows-1252, control characters go, and a missing VERSION, FN, N (in 3.0) or UID is made up.
 * `spare_uid` is the UID for that; NULL leaves the card without. Fails only where vcard_parse does. */
bool vcard_repair(struct arena *mem, struct bytes text, const char *spare_uid, struct repaired_vcard *out,
                  struct error *err);
