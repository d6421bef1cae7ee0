#include "server/cli/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "codec/text/ascii.h"

bool cli_choose_format(struct cli *cli, const char *const *formats, size_t *format, struct error *err)
{
    const char *given = cli_value(cli, "format", NULL), *dot = strrchr(cli_value(cli, "output", ""), '.');
    struct bytes wanted = bytes_of(given || !dot ? given : dot + 1);
    struct strings known = { 0 };
    for (*format = 0; formats[*format]; ++*format) {
        if (ascii_is(wanted, formats[*format]))
            return true;
        strings_add(cli->mem, &known, formats[*format]);
    }
    *format = 0;
    return !given || cli_misuse(cli, err, "--format must be one of %s", strings_join(cli->mem, &known, ", "));
}

bool cli_write_output(const struct cli *cli, struct bytes content, struct error *err)
{
    const char *path = cli_value(cli, "output", "-");
    if (strcmp(path, "-") != 0)
        return file_replace(path, content, err);
    if ((content.len > 0 && fwrite(content.data, content.len, 1, stdout) != 1) || fflush(stdout) != 0)
        return error_set(err, ERROR_IO, "cannot write to standard output: %s", strerror(errno));
    return true;
}
