/* --book: which of a card's books a command works on. */
#pragma once

#include "card/card.h"
#include "server/cli/cli.h"

/* A row for a command's table of options. */
/* clang-format off */
#define BOOK_OPTION { "book", "KIND", "global (default), local, hidden, fdn, bdn, sdn, msisdn, ice or ecc" }
/* clang-format on */

/* What follows the ICCID in the book's id. */
const char *cli_book_suffix(const struct cli *cli);

/* Asks for what it takes to read the book: the PIN of a locked card, and the key of a hidden book. */
bool cli_unlock_book(struct cli *cli, struct card *card, struct error *err);

/* Fails unless the card has the book and shows it. One that is deactivated is not empty but unknown. */
bool cli_check_book(const struct cli *cli, bool exists, bool is_withheld, struct error *err);
