#include "base/list.h"

#include <string.h>

#include "base/buffer.h"

enum {
    FIRST_CAPACITY = 4
};

void *list_grow(struct arena *mem, void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity) {
        memset((uint8_t *)items + count * item_size, 0, item_size);
        return items;
    }
    *capacity = count < FIRST_CAPACITY ? FIRST_CAPACITY : count * 2;
    void *larger = arena_alloc(mem, *capacity, item_size);
    if (count > 0)
        memcpy(larger, items, count * item_size);
    return larger;
}

void strings_add(struct arena *mem, struct strings *strings, const char *text)
{
    *LIST_PUSH(mem, strings) = text;
}

bool strings_contain(const struct strings *strings, const char *text)
{
    for (size_t i = 0; i < strings->count; i++)
        if (strcmp(strings->items[i], text) == 0)
            return true;
    return false;
}

char *strings_join(struct arena *mem, const struct strings *strings, const char *separator)
{
    struct buffer joined = { .mem = mem };
    for (size_t i = 0; i < strings->count; i++) {
        buffer_add_text(&joined, i > 0 ? separator : "");
        buffer_add_text(&joined, strings->items[i]);
    }
    return buffer_text(&joined);
}
