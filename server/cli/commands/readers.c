/* simbook readers */
#include <stdio.h>

#include "base/log.h"
#include "card/pcsc.h"
#include "server/cli/card_access.h"

static const char *describe_card(struct cli *cli, const char *reader)
{
    struct card *card;
    struct error err;
    bool is_locked = false;
    if (!cli_open_source(cli, pcsc_source(reader), &card, &err))
        return err.kind == ERROR_CARD_GONE ? "empty" : arena_strdup(cli->mem, err.text);
    bool ok = card_begin(card, &err) && card_end(card, card_is_locked(card, &is_locked, &err), &err);
    const char *iccid = card_iccid(card) ? card_iccid(card) : "a SIM without an ICCID";
    const char *description =
        arena_printf(cli->mem, "%s%s", ok ? iccid : err.text, is_locked ? "\tlocked" : "");
    card_close(card);
    return description;
}

static bool list_readers(struct cli *cli, struct error *err)
{
    struct strings readers = { 0 };
    if (!pcsc_list_readers(cli->mem, &readers, err))
        return false;
    if (readers.count == 0)
        log_info("no reader is plugged in");
    for (size_t i = 0; i < readers.count; i++)
        printf("%s\t%s\n", readers.items[i], describe_card(cli, readers.items[i]));
    return true;
}

static const struct cli_option options[] = {
    { "trace", NULL, "print every exchange with the cards" },
    { 0 },
};

const struct command command_readers = {
    .name = "readers",
    .summary = "List this machine's readers and the cards in them",
    .description = "One line for each PC/SC reader: its name, then a tab and the card's ICCID or \"empty\",\n"
                   "then a tab and \"locked\" if the card waits for its PIN.",
    .options = options,
    .run = list_readers,
};
