/* Reads a snapshot. A read that fails anywhere gives an error and no snapshot. */
#pragma once

#include "card/card.h"
#include "codec/sim/catalogue.h"

/* What to read, as a sum of these bits. EF_ICCID and EF_DIR are always there. */
#define READ_BOOK(kind) (1U << (kind))
enum {
    READ_BOOKS = READ_BOOK(SIM_BOOK_KIND_COUNT) - 1, /* all that a sync needs, and all that may be stored */
    READ_COUNTERS = 1U << 16,                        /* EF_PSC, EF_CC and EF_PUID of each phonebook */
    READ_CALLS = 1U << 17,                           /* EF_ICI, EF_OCI, EF_LND, their extensions and timers */
    READ_MESSAGES = 1U << 18,                        /* EF_SMS */
    READ_DETAILS = 1U << 19,                         /* EF_SPN, EF_AD, EF_EST, EF_ARR and the like */
    READ_IDENTITY = 1U << 20,                        /* EF_IMSI and the location files */
    READ_SERVICES = 1U << 21, /* EF_UST or EF_SST, which most of the others bring along */
    /* Not a set of files: on a locked card, list the files that need the PIN without their content. */
    READ_EVEN_IF_LOCKED = 1U << 22,
};

/* ERROR_CARD_LOCKED if PIN1 is needed first. */
bool card_read(struct arena *mem, struct card *card, unsigned scope, struct snapshot *out, struct error *err);
