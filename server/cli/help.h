/* What --help prints. For this folder alone. */
#pragma once

#include <stdio.h>

#include "server/cli/cli.h"

/* `path` is how the command is called, such as "simbook user add". */
void help_print(struct arena *mem, FILE *out, const char *path, const struct command *command);
