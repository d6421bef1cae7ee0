/* Device information: what a handset says that it can do, and what we say. */
#pragma once

#include "server/syncml/dialect.h"
#include "server/syncml/quirks.h"

struct abilities {
    struct handset_limits limits; /* all but max_size */
    bool takes_large_objects;
    const struct quirks *quirks;
};

/* For the handset's store of that name, or else its first with vCards. Without a DevInf, which is then NULL,
 * it is taken for a plain phone: vCard 2.1, and no limits known. */
struct abilities devinf_read(struct arena *mem, const struct xml *devinf, const char *store_name);

/* `store_name` is that by which the handset knows our contacts. */
struct xml *devinf_of_server(struct arena *mem, const struct syncml_version *version, const char *store_name);

const char *devinf_vcard_type(enum vcard_version version);
