/* simbook switch */
#include <stdio.h>
#include <string.h>

#include "card/switches.h"
#include "server/cli/card_access.h"

static bool show_switches(struct card *card, struct error *err)
{
    struct switch_state states[SWITCH_COUNT];
    if (!card_begin(card, err) || !card_end(card, card_get_switches(card, states, err), err))
        return false;
    for (enum card_switch which = 0; which < SWITCH_COUNT; which++)
        printf("%s\t%s\n", card_switch_name(which),
               !states[which].is_offered ? "not offered"
               : states[which].is_on     ? "on"
                                         : "off");
    return true;
}

static bool set_once(struct card *card, enum card_switch which, bool is_on, struct error *err)
{
    return card_begin(card, err) && card_end(card, card_set_switch(card, which, is_on, err), err);
}

static bool set_switch(struct cli *cli, struct card *card, enum card_switch which, bool is_on,
                       struct error *err)
{
    return set_once(card, which, is_on, err) ||
           (card_asks_for(err, SECRET_PIN2) && cli_unlock_card(cli, card, SECRET_PIN2, err) &&
            set_once(card, which, is_on, err));
}

static bool run(struct cli *cli, struct error *err)
{
    const char *const *operands = cli->operands.items;
    bool sets = cli->operands.count > 0;
    enum card_switch which = SWITCH_COUNT;
    if (sets && (cli->operands.count != 2 || !card_switch_from_name(operands[0], &which) ||
                 (strcmp(operands[1], "on") != 0 && strcmp(operands[1], "off") != 0)))
        return cli_misuse(cli, err, "give fixed-dialling or ice, and then on or off");
    struct card *card;
    bool ok = cli_open_card(cli, &card, err) && cli_unlock_card(cli, card, SECRET_PIN, err) &&
              (!sets || set_switch(cli, card, which, strcmp(operands[1], "on") == 0, err)) &&
              show_switches(card, err);
    card_close(card);
    return ok;
}

static const struct cli_option options[] = { CARD_OPTIONS, { 0 } };

const struct command command_switch = {
    .name = "switch",
    .summary = "Show or set fixed dialling, and whether emergency contacts are shown",
    .description =
        "SWITCH is fixed-dialling or ice, and STATE is on or off. With fixed dialling on, a phone calls\n"
        "only the numbers in the card's fdn book; switching it needs PIN2.",
    .operands = "[SWITCH] [STATE]",
    .options = options,
    .run = run,
};
