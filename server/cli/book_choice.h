/* --book: which of a card's books a command works on. */
#pragma once

#include "card/card.h"
#include "codec/sim/layout.h"
#include "server/cli/cli.h"

/* A row for a command's table of options. */
/* clang-format off */
#define BOOK_OPTION { "book", "KIND", "global (default), local, hidden, fdn, bdn, sdn, msisdn, ice or ecc" }
/* clang-format on */

struct chosen_book {
    struct snapshot snapshot; /* of all the card's books */
    const struct layout *layout;
};

/* Reads the card, asking for the hidden key if the book needs it. A book that is deactivated is an error,
 * since it is not empty but unknown. */
bool cli_choose_book(struct cli *cli, struct card *card, struct chosen_book *chosen, struct error *err);
