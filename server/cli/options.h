/* From arguments and the environment to a command's settings. For this folder alone. */
#pragma once

#include "server/cli/cli.h"

struct cli_options LIST_OF(struct cli_option);

/* The command's own, and those that it has by opening the store. */
struct cli_options options_of(struct arena *mem, const struct command *command);

/* "SIMBOOK_DRY_RUN" for "dry-run". */
char *options_variable(struct arena *mem, const struct cli_option *option);

/* Fills in cli->settings and cli->operands. `arguments` ends in NULL. */
bool options_parse(struct cli *cli, char *const *arguments, struct error *err);
