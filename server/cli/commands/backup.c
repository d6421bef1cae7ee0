/* simbook backup */
#include "db/backup.h"

#include <string.h>

#include "base/log.h"
#include "server/cli/cli.h"

static bool back_up(struct cli *cli, struct error *err)
{
    const char *path = cli->operands.items[0];
    size_t rows = 0;
    if (strcmp(path, "-") == 0)
        return cli_misuse(cli, err, "a backup goes to a file, not to standard output");
    if (!cli_open_existing_store(cli, err) || !db_backup(cli->db, path, &rows, err))
        return false;
    log_info("saved %zu rows in %s", rows, path);
    return true;
}

const struct command command_backup = {
    .name = "backup",
    .summary = "Save the whole store in one file",
    .description =
        "The copy is consistent also while the server runs, and \"simbook restore\" reads it into SQLite or\n"
        "PostgreSQL. FILE must not exist. It holds every contact and the password hashes: keep it safe.",
    .operands = "FILE",
    .opens_store = true,
    .run = back_up,
};
