/* What the commands `calls` and `messages` share. */
#pragma once

#include "codec/report/activity.h"
#include "server/cli/cli.h"

/* Reads the card and writes the list in the chosen format. */
bool cli_show_activity(struct cli *cli, enum activity activity, struct error *err);
