/* Between the versions of vCard. */
#pragma once

#include "codec/vcard/vcard.h"

/* A new card in the same arena, or `card` itself if it has that version already. A property that the version
 * lacks takes its customary X- name, or else is carried over as it is: none is dropped. 2.1 keeps only
 * parameters that are plain words. */
struct vcard *vcard_convert(struct vcard *card, enum vcard_version version);
