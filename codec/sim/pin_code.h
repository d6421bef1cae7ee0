/* PINs and PUKs as people write them and as VERIFY carries them (TS 102 221 9.5.1). */
#pragma once

#include "base/bytes.h"

enum {
    PIN_MIN_LEN = 4,
    PIN_LEN = 8, /* the most digits, and the bytes in a command; a PUK has all 8 */
    PIN_TRIES = 3,
    PUK_TRIES = 10,
    TRIES_UNKNOWN = -1,
    HIDDEN_KEY_LEN = 4,
};

bool pin_is_valid(const char *text);
bool puk_is_valid(const char *text);

/* Of a valid PIN or PUK. */
void pin_encode(const char *text, uint8_t out[PIN_LEN]);

/* Whether EF_Hiddenkey (TS 31.102 4.2.42) holds this key, which is written like a PIN. */
bool hidden_key_matches(struct bytes content, const char *text);
