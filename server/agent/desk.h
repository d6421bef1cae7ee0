/* The person who feeds cards to an agent: what they are told, and asked. */
#pragma once

#include "sync/reader/readers.h"

/* Prints a line on standard output for each step of a card's stay. */
void desk_tell(const struct reader_status *before, const struct reader_status *now);

/* The PINs that were asked for already, so that an empty answer leaves a card alone until it is put in again.
 */
struct desk {
    struct readers *readers;
    struct arena mem;
    struct strings asked;
};

enum desk_state {
    DESK_AT_WORK, /* or waiting for a first card */
    DESK_DONE,
    DESK_STUCK, /* some card is locked, has failed or is no SIM, and the others are done */
};

/* Looks at the readers and, if `can_ask`, asks at the terminal for each PIN that a card waits for. */
enum desk_state desk_attend(struct desk *desk, bool can_ask);
