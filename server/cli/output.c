#include "server/cli/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "codec/text/ascii.h"

bool cli_choose_format(struct cli *cli, const char *const *formats, size_t *format, struct error *err)
{
    const char *dot = strrchr(cli_value(cli, "output", ""), '.');
    size_t count = 0;
    for (*format = 0; formats[count]; count++)
        if (dot && ascii_is(bytes_of(dot + 1), formats[count]))
            *format = count;
    return cli_choose(cli, "format", formats, count, format, err);
}

static bool is_same_file(const char *path, const char *other_path)
{
    struct stat one, other;
    return stat(path, &one) == 0 && stat(other_path, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

bool cli_write_output(const struct cli *cli, struct bytes content, struct error *err)
{
    const char *path = cli_value(cli, "output", "-");
    if (is_same_file(path, cli_value(cli, "card", "")))
        return error_set(err, ERROR_CONFLICT, "%s is the card itself: write to another file", path);
    if (strcmp(path, "-") != 0)
        return file_replace(path, content, err);
    if ((content.len > 0 && fwrite(content.data, content.len, 1, stdout) != 1) || fflush(stdout) != 0)
        return error_set(err, ERROR_IO, "cannot write to standard output: %s", strerror(errno));
    return true;
}
