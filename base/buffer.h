/* Bytes that grow at the end. With `mem` set they live in that arena; without, on the heap until
 * buffer_release, which suits large or long-lived output. Adding never fails (see arena.h). */
#pragma once

#include "base/arena.h"

struct buffer {
    struct arena *mem;
    uint8_t *data;
    size_t len, capacity;
};

void buffer_add(struct buffer *buffer, struct bytes bytes);
void buffer_add_byte(struct buffer *buffer, uint8_t byte);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* Appends `fill` until the buffer holds `len` bytes. */
void buffer_pad(struct buffer *buffer, size_t len, uint8_t fill);

/* Views of the content, good until the next addition. The text is NUL-terminated and never NULL. */
struct bytes buffer_bytes(const struct buffer *buffer);
char *buffer_text(struct buffer *buffer) __attribute__((returns_nonnull));

/* Frees a heap buffer, and leaves either kind empty. */
void buffer_release(struct buffer *buffer);
