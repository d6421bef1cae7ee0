/* Whole files. What we create is private to the user, since it holds contacts. Errors name the path. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

/* Reads a file, or standard input for "-". More than `limit` bytes is ERROR_TOO_LARGE. */
bool file_read(struct arena *mem, const char *path, size_t limit, struct bytes *out, struct error *err);

/* Creates or replaces a file atomically and durably: after a crash it is whole, old or new. */
bool file_replace(const char *path, struct bytes content, struct error *err);

/* Makes a folder and its missing parents. */
bool file_make_folder(const char *path, struct error *err);
