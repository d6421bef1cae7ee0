/* Bytes as hexadecimal text. */
#pragma once

#include "base/arena.h"

/* The value of one digit of either case, or -1. */
int hex_digit(int character);

/* The byte that the first two characters spell, or -1. */
int hex_pair(struct bytes text);

/* Lower case, without separators. */
char *hex_encode(struct arena *mem, struct bytes bytes);

/* Takes either case, and spaces between bytes. False, with *out untouched, on anything else. */
bool hex_decode(struct arena *mem, struct bytes text, struct bytes *out);
