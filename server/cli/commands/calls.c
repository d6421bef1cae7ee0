/* simbook calls */
#include "server/cli/activity.h"
#include "server/cli/card_access.h"
#include "server/cli/output.h"

static bool run(struct cli *cli, struct error *err)
{
    return cli_show_activity(cli, ACTIVITY_CALLS, err);
}

static const struct cli_option options[] = {
    CARD_OPTIONS,
    { "format", "FORMAT", "text, json, csv or ics (default: as FILE ends, or else text)" },
    OUTPUT_OPTION,
    { 0 },
};

const struct command command_calls = {
    .name = "calls",
    .summary = "List the calls that phones have noted on a card",
    .description = "It only reads the card, and stores nothing.",
    .options = options,
    .run = run,
};
