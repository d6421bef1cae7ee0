/* simbook unblock */
#include "base/log.h"
#include "server/cli/card_access.h"
#include "sync/account/secret.h"

static bool unblock(struct cli *cli, struct error *err)
{
    enum card_secret secret = cli_flag(cli, "pin2") ? SECRET_PIN2 : SECRET_PIN;
    struct card *card;
    char *puk = NULL, *pin = NULL;
    bool ok = cli_open_card(cli, &card, err) && cli_ask_secret(cli, "SIMBOOK_PUK", "PUK: ", &puk, err) &&
              cli_ask_secret(cli, "SIMBOOK_NEW_PIN", "New PIN: ", &pin, err) &&
              cli_offer_pin(cli, card, (struct pin_offer){ secret, pin, puk }, err);
    secret_wipe(puk);
    secret_wipe(pin);
    card_close(card);
    if (ok)
        log_info("the new %s is set", secret == SECRET_PIN ? "PIN" : "PIN2");
    return ok;
}

static const struct cli_option options[] = {
    CARD_OPTIONS,
    { "pin2", NULL, "unblock PIN2 with PUK2" },
    { 0 },
};

const struct command command_unblock = {
    .name = "unblock",
    .summary = "Set a new PIN with the card's PUK",
    .description =
        "Asks for both at the terminal, or takes SIMBOOK_PUK and SIMBOOK_NEW_PIN. Ten wrong PUKs end a card\n"
        "for good, so the last try is only made with --force-pin.",
    .options = options,
    .run = unblock,
};
