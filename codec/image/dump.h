/* Makes an image of the files that another program has dumped, mending what such dumps leave out. */
#pragma once

#include "codec/image/image.h"

/* An EF or a directory. */
struct dumped_file {
    const char *path;       /* valid; an application may be named by the start of its AID */
    const char *fcp;        /* in hex; NULL if the file could not be selected */
    struct strings records; /* in hex, in order; fewer than the file has if it could not be read */
};

struct dumped_files LIST_OF(struct dumped_file);

/* `iccid` is what the dump says outside EF_ICCID, or NULL. */
bool dump_assemble(struct arena *mem, const struct dumped_files *dumped, const char *iccid, struct image *out,
                   struct error *err);
