/* Unguessable values from the kernel. */
#pragma once

#include "base/arena.h"

void random_fill(void *out, size_t len);

/* `len` random bytes as hexadecimal text. */
char *random_hex(struct arena *mem, size_t len);

/* A version 4 UUID (RFC 9562) in lower case. */
char *random_uuid(struct arena *mem);
