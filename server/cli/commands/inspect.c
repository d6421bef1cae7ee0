/* simbook inspect */
#include "base/log.h"
#include "codec/report/plain.h"
#include "codec/report/values.h"
#include "server/cli/card_access.h"
#include "server/cli/output.h"
#include "sync/reader/inspection.h"

static bool run(struct cli *cli, struct error *err)
{
    struct card *card;
    struct snapshot snapshot;
    json_t *report = NULL;
    if (!cli_open_card(cli, &card, err))
        return false;
    bool ok = cli_read_card(cli, card, inspection_scope(cli_flag(cli, "identity")), &snapshot, err) &&
              card_begin(card, err) &&
              card_end(card, inspection_report(cli->mem, card, &snapshot, &report, err), err) &&
              cli_write_output(cli,
                               cli_flag(cli, "json") ? json_indented(cli->mem, report)
                                                     : plain_report(cli->mem, report),
                               err);
    if (json_is_true(json_object_get(report, "locked")))
        log_warning("the card is locked, so this is only what it shows without its PIN; "
                    "set SIMBOOK_PIN for the rest");
    json_decref(report);
    card_close(card);
    return ok;
}

static const struct cli_option options[] = {
    CARD_OPTIONS,
    { "json", NULL, "write JSON instead of a report for people" },
    { "identity", NULL, "also show the IMSI and the last location" },
    OUTPUT_OPTION,
    { 0 },
};

const struct command command_inspect = {
    .name = "inspect",
    .summary = "Report on a card: its applications, PINs, books, files and faults",
    .description = "It only reads the card, stores nothing, and names no contact.\n"
                   "In a map of slots, . is free, # used, h hidden and ? unreadable.",
    .options = options,
    .run = run,
};
