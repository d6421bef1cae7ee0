#include "base/map.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 16 /* a power of two, as every later capacity */
};

struct map_cell {
    const char *key;
    void *value;
};

/* The cell that holds `key`, or the empty one where it would go. */
static struct map_cell *find_cell(const struct map *map, const char *key)
{
    size_t mask = map->capacity - 1;
    size_t at = (size_t)bytes_hash(bytes_of(key)) & mask;
    while (map->cells[at].key && strcmp(map->cells[at].key, key) != 0)
        at = (at + 1) & mask;
    return &map->cells[at];
}

static void grow(struct arena *mem, struct map *map)
{
    struct map old = *map;
    map->capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
    map->cells = ARENA_NEW(mem, struct map_cell, map->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.cells[i].key)
            *find_cell(map, old.cells[i].key) = old.cells[i];
}

void *map_get(const struct map *map, const char *key)
{
    return map->capacity ? find_cell(map, key)->value : NULL;
}

void map_put(struct arena *mem, struct map *map, const char *key, void *value)
{
    if (map->count * 2 >= map->capacity)
        grow(mem, map);
    struct map_cell *cell = find_cell(map, key);
    map->count += cell->key == NULL;
    *cell = (struct map_cell){ key, value };
}
