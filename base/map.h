/* A hash table from text to pointers, in an arena. Empty when zeroed. Keys are not copied. */
#pragma once

#include "base/arena.h"

struct map {
    struct map_cell *cells;
    size_t count, capacity;
};

/* NULL if the key is absent. */
void *map_get(const struct map *map, const char *key);

/* Adds the key or replaces its value. */
void map_put(struct arena *mem, struct map *map, const char *key, void *value);
