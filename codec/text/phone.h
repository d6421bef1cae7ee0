/* Telephone numbers as people write them. */
#pragma once

#include "base/bytes.h"

/* What people and programs put into a number for the eye alone. */
bool phone_is_separator(uint32_t character);

/* The ASCII digit for one of any script in which people commonly type numbers, or the character itself. */
uint32_t phone_ascii_digit(uint32_t character);

/* Whether `text` has more digits than any country code and area code together, leading zeros aside. */
bool phone_is_whole(struct bytes text);
