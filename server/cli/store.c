/* Where a command finds the store. */
#include <stdlib.h>
#include <unistd.h>

#include "base/file.h"
#include "server/cli/cli.h"

static const char *folder_of(const struct cli *cli)
{
    const char *given = cli_value(cli, "data", "");
    const char *data_home = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    if (*given)
        return given;
    if (data_home && *data_home)
        return arena_printf(cli->mem, "%s/simbook", data_home);
    return arena_printf(cli->mem, "%s/.local/share/simbook", home && *home ? home : ".");
}

bool cli_data_folder(struct cli *cli, const char **folder, struct error *err)
{
    *folder = folder_of(cli);
    return file_make_folder(*folder, err);
}

const char *cli_store_location(const struct cli *cli)
{
    return cli_value(cli, "db", arena_printf(cli->mem, "%s/simbook.db", folder_of(cli)));
}

/* Any other value would be taken for a file's name, and might hold a password. */
static bool check_url(struct cli *cli, struct error *err)
{
    return db_is_url(cli_store_location(cli)) ||
           cli_misuse(cli, err, "--db takes a URL such as postgresql://USER@HOST/DATABASE");
}

bool cli_open_store(struct cli *cli, struct error *err)
{
    if (cli->db)
        return true;
    return (cli_flag(cli, "db") ? check_url(cli, err) : file_make_folder(folder_of(cli), err)) &&
           db_open(cli_store_location(cli), folder_of(cli), &cli->db, err);
}

bool cli_require_store(struct cli *cli, struct error *err)
{
    if (cli_flag(cli, "db"))
        return check_url(cli, err);
    return access(cli_store_location(cli), F_OK) == 0 ||
           error_set(err, ERROR_NOT_FOUND, "there is no store in %s; --data names another folder",
                     folder_of(cli));
}

bool cli_open_existing_store(struct cli *cli, struct error *err)
{
    return cli_require_store(cli, err) && db_open_as_it_is(cli_store_location(cli), &cli->db, err);
}
