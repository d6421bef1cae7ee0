/* Readers and cards through pcscd, which may be absent or restart at any time. */
#pragma once

#include "card/source.h"

/* ERROR_IO if pcscd cannot be reached. */
bool pcsc_list_readers(struct arena *mem, struct strings *names, struct error *err);

struct source pcsc_source(const char *reader);
