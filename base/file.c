#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"

static bool system_error(struct error *err, const char *verb, const char *path)
{
    enum error_kind kind = ERROR_IO;
    if (errno == ENOENT)
        kind = ERROR_NOT_FOUND;
    else if (errno == ENOSPC || errno == EDQUOT)
        kind = ERROR_FULL;
    return error_set(err, kind, "cannot %s %s: %s", verb, path, strerror(errno));
}

static bool read_all(int fd, const char *path, size_t limit, struct buffer *content, struct error *err)
{
    uint8_t piece[16 * 1024];
    for (;;) {
        ssize_t len = read(fd, piece, sizeof piece);
        if (len == 0)
            return true;
        if (len < 0 && errno != EINTR)
            return system_error(err, "read", path);
        if (len > 0)
            buffer_add(content, (struct bytes){ piece, (size_t)len });
        if (content->len > limit)
            return error_set(err, ERROR_TOO_LARGE, "%s is larger than the limit of %zu bytes", path, limit);
    }
}

bool file_read(struct arena *mem, const char *path, size_t limit, struct bytes *out, struct error *err)
{
    int fd = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return system_error(err, "open", path);
    struct buffer content = { 0 };
    bool ok = read_all(fd, path, limit, &content, err);
    if (ok)
        *out = arena_copy(mem, buffer_bytes(&content));
    buffer_release(&content);
    close(fd);
    return ok;
}

static bool write_all(int fd, struct bytes rest)
{
    while (rest.len > 0) {
        ssize_t len = write(fd, rest.data, rest.len);
        if (len < 0 && errno != EINTR)
            return false;
        if (len > 0)
            rest = bytes_slice(rest, (size_t)len, rest.len);
    }
    return true;
}

/* A rename is durable only once its folder is. */
static bool sync_folder_of(struct arena *mem, const char *path)
{
    int fd = open(dirname(arena_strdup(mem, path)), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return false;
    bool ok = fsync(fd) == 0;
    close(fd);
    return ok;
}

static bool replace_through_draft(struct arena *mem, const char *path, struct bytes content,
                                  struct error *err)
{
    char *draft = arena_printf(mem, "%s.XXXXXX", path);
    int fd = mkostemp(draft, O_CLOEXEC);
    if (fd < 0)
        return system_error(err, "write", path);
    bool ok =
        write_all(fd, content) && fsync(fd) == 0 && rename(draft, path) == 0 && sync_folder_of(mem, path);
    if (!ok) {
        system_error(err, "write", path);
        unlink(draft);
    }
    close(fd);
    return ok;
}

bool file_replace(const char *path, struct bytes content, struct error *err)
{
    /* Renaming over a link or a device would replace that, not what it stands for. */
    char *resolved = realpath(path, NULL);
    struct stat status;
    struct arena mem = { 0 };
    bool ok = stat(path, &status) == 0 && !S_ISREG(status.st_mode)
                  ? error_set(err, ERROR_IO, "cannot write %s: it is not a regular file", path)
                  : replace_through_draft(&mem, resolved ? resolved : path, content, err);
    arena_release(&mem);
    free(resolved);
    return ok;
}

bool file_make_folder(const char *path, struct error *err)
{
    struct arena mem = { 0 };
    bool ok = true;
    for (size_t len = 1; ok && len <= strlen(path); len++) {
        if (path[len] != '/' && path[len] != '\0')
            continue;
        const char *folder = arena_text(&mem, bytes_slice(bytes_of(path), 0, len));
        ok = mkdir(folder, S_IRWXU) == 0 || errno == EEXIST || system_error(err, "create", folder);
    }
    arena_release(&mem);
    return ok;
}
