/* Alpha fields (TS 102 221 Annex A): text in the GSM alphabet or one of three UCS-2 forms, padded with FF. */
#pragma once

#include "base/arena.h"

/* A blank field gives "". False, with *text untouched, if the field is in none of the forms. */
bool alpha_decode(struct arena *mem, struct bytes field, const char **text);

/* A field of exactly `size` bytes: the GSM alphabet if it has every character, else the UCS-2 form that holds
 * most. False if the text does not fit. */
bool alpha_encode(struct arena *mem, const char *text, size_t size, struct bytes *field);
