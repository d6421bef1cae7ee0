/* Card images on disk, and the virtual card that lives in one. */
#pragma once

#include "card/source.h"
#include "codec/image/image.h"

bool image_load(struct arena *mem, const char *path, struct image *image, struct error *err);

/* Atomically. */
bool image_save(const char *path, const struct image *image, struct error *err);

/* Its transport saves the image at the end of each transaction that changed it. Programs that share the file
 * take turns, as they do at a reader. */
struct source image_source(const char *path);
