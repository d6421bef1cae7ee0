/* The GSM default alphabet and its extension table (TS 23.038 6.2.1), and the codings of text built on it. */
#pragma once

#include "base/buffer.h"

enum {
    GSM_ESCAPE = 0x1B
};

/* The alphabets that a data coding scheme can name (TS 23.038 4). */
enum gsm_coding {
    GSM_CODING_PACKED,
    GSM_CODING_OCTETS,
    GSM_CODING_UCS2,
};

/* Takes the character at the front of `rest`, which is one septet or an escape pair. `rest` is not empty. */
uint32_t gsm_take_character(struct bytes *rest);

/* Appends the one or two septets of a character. False, with nothing appended, if the alphabet lacks it. */
bool gsm_add_character(struct buffer *septets, uint32_t character);

/* Septets, one to a byte, as UTF-8. The first byte above 7F ends the text. */
char *gsm_decode(struct arena *mem, struct bytes septets);

/* UTF-8 as septets, one to a byte. False if the alphabet lacks one of the characters. */
bool gsm_encode(struct arena *mem, const char *text, struct bytes *septets);

/* Spreads packed septets (TS 23.038 6.1.2.1) to one a byte: `count` of them, or as many as there are. */
struct bytes gsm_unpack(struct arena *mem, struct bytes packed, size_t count);

enum gsm_coding gsm_coding_of(uint8_t data_coding_scheme);
