/* Text in a record, in each coding that books use besides the alpha field. */
#pragma once

#include "codec/sim/entry.h"

/* EF_EMAIL (TS 31.102 4.4.2.13). A blank field gives "". */
bool email_decode(struct arena *mem, struct bytes field, const char **address);

/* The URI data object of EF_PURI, EF_FDNURI and EF_PSISMSC, which it takes off `rest`. A blank one
 * gives "". */
bool uri_take(struct arena *mem, struct bytes *rest, const char **uri);

/* A record of EF_ICE_FF (4.5.7). A blank one gives "" for both. */
bool free_format_decode(struct arena *mem, struct bytes record, const char **label, const char **content);

/* The encoders give unpadded bytes, at most `size` of them, or else the reason why they cannot. */
enum shortfall email_encode(struct arena *mem, const char *address, size_t size, struct bytes *out);
enum shortfall uri_encode(struct arena *mem, const char *uri, size_t size, struct bytes *out);
enum shortfall free_format_encode(struct arena *mem, const char *label, const char *content, size_t size,
                                  struct bytes *out);
