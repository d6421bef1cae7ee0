/* Growing arrays in an arena. A list is any struct declared with LIST_OF, and is empty when zeroed.
 * Growth moves the items, so a pointer to one is good only until the next push. */
#pragma once

#include "base/arena.h"

#define LIST_OF(type)                                                                                        \
    {                                                                                                        \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the items may well be pointers */
#define LIST_ITEM_SIZE(list) sizeof *(list)->items

/* Appends a zeroed item and gives its address. `list` is evaluated more than once. */
#define LIST_PUSH(mem, list)                                                                                 \
    ((list)->items = list_grow(mem, (list)->items, (list)->count, &(list)->capacity, LIST_ITEM_SIZE(list)),  \
     &(list)->items[(list)->count++])

/* LIST_FOR_EACH (const struct field, field, &entry) visits each item through the pointer `field`. */
#define LIST_FOR_EACH(type, item, list)                                                                      \
    for (type *item = (list)->items; item && item < (list)->items + (list)->count; item++)

void *list_grow(struct arena *mem, void *items, size_t count, size_t *capacity, size_t item_size)
    __attribute__((returns_nonnull));

struct strings LIST_OF(const char *);

/* Keeps the pointer, not a copy. */
void strings_add(struct arena *mem, struct strings *strings, const char *text);
bool strings_contain(const struct strings *strings, const char *text);
char *strings_join(struct arena *mem, const struct strings *strings, const char *separator);
