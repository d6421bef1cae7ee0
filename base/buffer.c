#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 64
};

/* Makes room for `extra` bytes and a terminator, and gives the place where they go. */
static uint8_t *reserve(struct buffer *buffer, size_t extra)
{
    size_t needed = buffer->len + extra + 1;
    if (buffer->data && needed <= buffer->capacity)
        return buffer->data + buffer->len;
    size_t doubled = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;
    buffer->capacity = needed > doubled ? needed : doubled;
    if (buffer->mem) {
        uint8_t *larger = arena_alloc(buffer->mem, buffer->capacity, 1);
        if (buffer->data)
            memcpy(larger, buffer->data, buffer->len);
        buffer->data = larger;
    } else {
        buffer->data = memory_or_abort(realloc(buffer->data, buffer->capacity));
    }
    return buffer->data + buffer->len;
}

void buffer_add(struct buffer *buffer, struct bytes bytes)
{
    if (bytes.len == 0)
        return;
    memcpy(reserve(buffer, bytes.len), bytes.data, bytes.len);
    buffer->len += bytes.len;
}

void buffer_add_byte(struct buffer *buffer, uint8_t byte)
{
    *reserve(buffer, 1) = byte;
    buffer->len++;
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, bytes_of(text));
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    char *end = (char *)reserve(buffer, 0);
    size_t room = buffer->capacity - buffer->len;
    va_start(arguments, format);
    int len = vsnprintf(end, room, format, arguments);
    va_end(arguments);
    if (len <= 0)
        return;
    if ((size_t)len >= room) {
        va_start(arguments, format);
        (void)vsnprintf((char *)reserve(buffer, (size_t)len), (size_t)len + 1, format, arguments);
        va_end(arguments);
    }
    buffer->len += (size_t)len;
}

void buffer_pad(struct buffer *buffer, size_t len, uint8_t fill)
{
    if (len <= buffer->len)
        return;
    memset(reserve(buffer, len - buffer->len), fill, len - buffer->len);
    buffer->len = len;
}

struct bytes buffer_bytes(const struct buffer *buffer)
{
    return (struct bytes){ buffer->data, buffer->len };
}

char *buffer_text(struct buffer *buffer)
{
    *reserve(buffer, 0) = '\0';
    return (char *)buffer->data;
}

void buffer_release(struct buffer *buffer)
{
    if (!buffer->mem)
        free(buffer->data);
    *buffer = (struct buffer){ .mem = buffer->mem };
}
