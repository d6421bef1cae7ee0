/* Copies a card into an image. */
#pragma once

#include "card/card.h"

/* Saves the books and the details of the card: no calls, messages, IMSI, location, PIN or hidden key.
 * It is a transaction of its own. */
bool card_dump(struct card *card, const char *path, struct error *err);
