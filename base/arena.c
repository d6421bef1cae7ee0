#include "base/arena.h"

#include <sanitizer/asan_interface.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_SIZE = 16 * 1024,
    SHORT_TEXT = 256,
    /* A gap after each allocation, so that AddressSanitizer sees an overrun inside a block. */
    RED_ZONE = 8,
};

struct arena_block {
    struct arena_block *next;
    size_t used, size;
    alignas(max_align_t) uint8_t data[];
};

void *memory_or_abort(void *allocated)
{
    if (!allocated) {
        (void)fputs("simbook: out of memory\n", stderr);
        abort();
    }
    return allocated;
}

static struct arena_block *add_block(struct arena *mem, size_t needed)
{
    bool is_large = needed > BLOCK_SIZE / 4;
    size_t size = is_large ? needed : BLOCK_SIZE;
    struct arena_block *block = memory_or_abort(malloc(sizeof *block + size));
    /* A large allocation goes second in line, leaving the rest of the current block in use. */
    struct arena_block **place = is_large && mem->blocks ? &mem->blocks->next : &mem->blocks;
    *block = (struct arena_block){ .next = *place, .size = size };
    *place = block;
    ASAN_POISON_MEMORY_REGION(block->data, size);
    return block;
}

void *arena_alloc(struct arena *mem, size_t count, size_t item_size)
{
    if (item_size != 0 && count > SIZE_MAX / 2 / item_size)
        return memory_or_abort(NULL);
    size_t size = count * item_size;
    size_t padded = (size + RED_ZONE + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    struct arena_block *block = mem->blocks;
    if (!block || padded > block->size - block->used)
        block = add_block(mem, padded);
    uint8_t *start = block->data + block->used;
    block->used += padded;
    ASAN_UNPOISON_MEMORY_REGION(start, size);
    return memset(start, 0, size);
}

char *arena_text(struct arena *mem, struct bytes bytes)
{
    char *copy = arena_alloc(mem, bytes.len + 1, 1);
    if (bytes.len > 0)
        memcpy(copy, bytes.data, bytes.len);
    return copy;
}

struct bytes arena_copy(struct arena *mem, struct bytes bytes)
{
    return (struct bytes){ (const uint8_t *)arena_text(mem, bytes), bytes.len };
}

char *arena_strdup(struct arena *mem, const char *text)
{
    return arena_text(mem, bytes_of(text));
}

char *arena_vprintf(struct arena *mem, const char *format, va_list arguments)
{
    char usual[SHORT_TEXT]; /* most text fits, and is then formatted only once */
    va_list again;
    va_copy(again, arguments);
    int len = vsnprintf(usual, sizeof usual, format, again);
    va_end(again);
    if (len < SHORT_TEXT)
        return arena_strdup(mem, len < 0 ? "" : usual);
    char *text = arena_alloc(mem, (size_t)len + 1, 1);
    (void)vsnprintf(text, (size_t)len + 1, format, arguments);
    return text;
}

char *arena_printf(struct arena *mem, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(mem, format, arguments);
    va_end(arguments);
    return text;
}

void arena_release(struct arena *mem)
{
    while (mem->blocks) {
        struct arena_block *block = mem->blocks;
        mem->blocks = block->next;
        free(block);
    }
}
