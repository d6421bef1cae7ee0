/* simbook check */
#include <stdio.h>
#include <sys/stat.h>

#include "base/log.h"
#include "db/schema.h"
#include "server/cli/cli.h"
#include "sync/maintenance.h"

static void check_privacy(struct arena *mem, const char *location, struct strings *faults)
{
    struct stat status;
    if (stat(location, &status) == 0 && status.st_mode & (S_IRWXG | S_IRWXO))
        strings_add(mem, faults,
                    arena_printf(mem, "%s is open to other users: run chmod 600 on it", location));
}

static bool check(struct cli *cli, struct error *err)
{
    struct checkup checkup;
    if (!cli_open_existing_store(cli, err) || !db_schema_check(cli->db, err) ||
        !maintenance_check(cli->mem, cli->db, &checkup, err))
        return false;
    check_privacy(cli->mem, cli_store_location(cli), &checkup.faults);
    for (size_t i = 0; i < checkup.faults.count; i++)
        (void)puts(checkup.faults.items[i]);
    if (checkup.faults.count > 0)
        return error_set(err, ERROR_IO, "faults found: %zu", checkup.faults.count);
    log_info("the store is sound (books: %zu, contacts: %zu)", checkup.books, checkup.contacts);
    return true;
}

const struct command command_check = {
    .name = "check",
    .summary = "Look for damage in the store",
    .description = "Reads everything and changes nothing, also beside a running server.\n"
                   "It prints a line for each fault, and then exits with status 1.",
    .opens_store = true,
    .run = check,
};
