/* How a command gets at a card: --reader or --card, PINs from the environment or a prompt, progress on a
 * terminal, and --trace. */
#pragma once

#include "card/pin.h"
#include "card/source.h"
#include "server/cli/cli.h"

/* Rows for a command's table of options. */
/* clang-format off */
#define CARD_OPTIONS                                                                                         \
    { "reader", "NAME", "use the reader whose name contains NAME (default: the only one with a SIM)" },      \
    { "card", "IMAGE", "use a card image, or a dump made by pySim, instead of a reader" },                   \
    { "force-pin", NULL, "try a PIN even if it is the last try" },                                           \
    { "trace", NULL, "print every exchange with the card, PINs masked" }
/* clang-format on */

/* Opens the card and finds out what it is; the caller closes it. What a dump lacks is printed as warnings. */
bool cli_open_card(struct cli *cli, struct card **card, struct error *err);

/* The same for the card in a given source, which it closes. */
bool cli_open_source(struct cli *cli, struct source source, struct card **card, struct error *err);

/* Where in the data folder to save the card before it is overwritten. */
bool cli_backup_path(struct cli *cli, const struct card *card, const char **path, struct error *err);

/* The rest are not called between card_begin and card_end. */

/* Presents a secret from SIMBOOK_PIN, SIMBOOK_PIN2 or SIMBOOK_HIDDEN_KEY, or else from a prompt. PIN1 is only
 * asked for if the card is locked. ERROR_CARD_LOCKED if there is neither a variable nor a terminal. */
bool cli_unlock_card(struct cli *cli, struct card *card, enum card_secret secret, struct error *err);

/* card_read in a transaction of its own, after PIN1 where that is needed. With READ_EVEN_IF_LOCKED it goes on
 * without a PIN unless SIMBOOK_PIN is set. */
bool cli_read_card(struct cli *cli, struct card *card, unsigned scope, struct snapshot *snapshot,
                   struct error *err);

/* The two halves of cli_unlock_card. Wipe the secret after use. */
bool cli_ask_secret(struct cli *cli, const char *variable, const char *prompt, char **secret,
                    struct error *err);
bool cli_offer_pin(struct cli *cli, struct card *card, struct pin_offer offer, struct error *err);
