#include "codec/sim/path.h"

#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "codec/sim/snapshot.h"

enum {
    FID_DIGITS = 2 * FID_LEN,
    AID_MIN_DIGITS = 10,
    AID_MAX_DIGITS = 32,
};

bool path_is_valid(const char *path)
{
    if (strlen(path) >= PATH_SIZE || !path_is_within(path, PATH_MF))
        return false;
    const char *rest = path + FID_DIGITS;
    for (size_t depth = 1; *rest == '/'; depth++) {
        size_t digits = strspn(++rest, "0123456789ABCDEF");
        bool is_aid = depth == 1 && digits >= AID_MIN_DIGITS && digits <= AID_MAX_DIGITS && digits % 2 == 0;
        if (digits != FID_DIGITS && !is_aid)
            return false;
        rest += digits;
    }
    return *rest == '\0';
}

char *path_join(struct arena *mem, const char *directory, uint16_t fid)
{
    return arena_printf(mem, "%s/%04X", directory, fid);
}

size_t path_depth(const char *path)
{
    size_t depth = 0;
    for (; *path; path++)
        depth += *path == '/';
    return depth;
}

struct bytes path_prefix(const char *path, size_t depth)
{
    size_t len = FID_DIGITS;
    for (; depth > 0 && path[len]; depth--)
        len += 1 + strcspn(path + len + 1, "/");
    return bytes_slice(bytes_of(path), 0, len);
}

struct bytes path_parent(const char *path)
{
    size_t depth = path_depth(path);
    return path_prefix(path, depth ? depth - 1 : 0);
}

struct bytes path_application(const char *path)
{
    struct bytes first = path_prefix(path, 1);
    return first.len > 2 * FID_DIGITS + 1 ? first : (struct bytes){ 0 };
}

uint16_t path_fid_at(const char *path, size_t depth)
{
    if (depth == 1 && path_application(path).len)
        return FID_CURRENT_APPLICATION;
    return (uint16_t)strtoul(path + path_prefix(path, depth).len - FID_DIGITS, NULL, 16);
}

uint16_t path_fid(const char *path)
{
    return path_fid_at(path, path_depth(path));
}

struct bytes path_aid(struct arena *mem, const char *path)
{
    struct bytes aid = { 0 };
    hex_decode(mem, bytes_slice(path_application(path), FID_DIGITS + 1, AID_MAX_DIGITS), &aid);
    return aid;
}

bool path_is_within(const char *path, const char *directory)
{
    size_t len = strlen(directory);
    return strncmp(path, directory, len) == 0 && (path[len] == '\0' || path[len] == '/');
}
