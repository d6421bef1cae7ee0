/* Where a command finds the store. */
#include <stdlib.h>

#include "base/file.h"
#include "server/cli/cli.h"

static const char *default_folder(struct arena *mem)
{
    const char *data_home = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    if (data_home && *data_home)
        return arena_printf(mem, "%s/simbook", data_home);
    return home && *home ? arena_printf(mem, "%s/.local/share/simbook", home) : NULL;
}

bool cli_data_folder(struct cli *cli, const char **folder, struct error *err)
{
    *folder = cli_value(cli, "data", default_folder(cli->mem));
    if (!*folder || !**folder)
        return cli_misuse(cli, err, "there is no home folder: say where the data goes with --data DIR");
    return file_make_folder(*folder, err);
}

bool cli_open_store(struct cli *cli, struct error *err)
{
    const char *location = cli_value(cli, "db", NULL);
    const char *folder = NULL;
    if (!location && !cli_data_folder(cli, &folder, err))
        return false;
    return cli->db ||
           db_open(location ? location : arena_printf(cli->mem, "%s/simbook.db", folder), &cli->db, err);
}
