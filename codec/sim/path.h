/* Takes apart and puts together the paths that snapshot.h describes. */
#pragma once

#include "base/arena.h"

enum {
    FID_LEN = 2,
    FID_MF = 0x3F00,
    FID_CURRENT_APPLICATION = 0x7FFF,
    PATH_SIZE = 64, /* with its NUL: the MF, an AID and four more levels */
};

/* Whether it starts at the MF, is spelt as we spell it, and fits PATH_SIZE. The rest need such paths. */
bool path_is_valid(const char *path);

char *path_join(struct arena *mem, const char *directory, uint16_t fid);

/* How many levels it has below the MF. */
size_t path_depth(const char *path);

/* The start of `path` down to a depth; all of it if it is no deeper. */
struct bytes path_prefix(const char *path, size_t depth);

/* The start of `path` that names its directory; of the MF, the MF. */
struct bytes path_parent(const char *path);

/* The start of `path` that names its application; empty outside one. */
struct bytes path_application(const char *path);

/* The FID at a depth, which for an application is FID_CURRENT_APPLICATION. */
uint16_t path_fid_at(const char *path, size_t depth);
uint16_t path_fid(const char *path);

/* The AID of its application; empty outside one. */
struct bytes path_aid(struct arena *mem, const char *path);

/* Whether `path` is that directory or lies below it. */
bool path_is_within(const char *path, const char *directory);
