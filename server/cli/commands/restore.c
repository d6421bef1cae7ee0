/* simbook restore */
#include "base/log.h"
#include "server/cli/cli.h"
#include "sync/maintenance.h"

static bool restore(struct cli *cli, struct error *err)
{
    const char *path = cli->operands.items[0];
    const char *folder = NULL;
    size_t rows = 0;
    if (!cli_data_folder(cli, &folder, err) || !cli_open_store(cli, err) ||
        !maintenance_restore(cli->db, path, cli_flag(cli, "replace"), folder, &rows, err))
        return false;
    log_info("restored %zu rows from %s; each client will sync in full once", rows, path);
    return true;
}

static const struct cli_option options[] = {
    { .name = "replace", .help = "replace a store that is not empty, after saving it in the data folder" },
    { 0 },
};

const struct command command_restore = {
    .name = "restore",
    .summary = "Fill the store from a backup",
    .description = "It happens whole or not at all.\n"
                   "URLs and ETags stay the same; older sync tokens lead to a full sync.",
    .operands = "FILE",
    .options = options,
    .opens_store = true,
    .run = restore,
};
