/* Reads pySim-shell's two kinds of dump. The image is foreign, and its notes say what it lacks. */
#pragma once

#include "codec/image/image.h"

/* `export`: a script of commands, with paths and FCPs in its comments. */
bool pysim_decode_script(struct arena *mem, struct bytes text, struct image *out, struct error *err);

/* `fsdump`: JSON, with files by name. */
bool pysim_decode_fsdump(struct arena *mem, const json_t *json, struct image *out, struct error *err);
