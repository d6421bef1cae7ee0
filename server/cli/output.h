/* Where a command's data goes. */
#pragma once

#include "server/cli/cli.h"

/* A row for a command's table of options. */
/* clang-format off */
#define OUTPUT_OPTION { "output", "FILE", "write to FILE instead of standard output", 'o' }
/* clang-format on */

/* The place in `formats`, which ends with NULL, of --format or else of the output file's extension; by
 * default the first. */
bool cli_choose_format(struct cli *cli, const char *const *formats, size_t *format, struct error *err);

/* A file is replaced atomically, and is private to the user. The image of --card is refused. */
bool cli_write_output(const struct cli *cli, struct bytes content, struct error *err);
