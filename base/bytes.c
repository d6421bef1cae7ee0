#include "base/bytes.h"

#include <string.h>

struct bytes bytes_of(const char *text)
{
    return (struct bytes){ (const uint8_t *)text, text ? strlen(text) : 0 };
}

bool bytes_equal(struct bytes a, struct bytes b)
{
    return a.len == b.len && (a.len == 0 || memcmp(a.data, b.data, a.len) == 0);
}

bool bytes_start_with(struct bytes whole, struct bytes prefix)
{
    return bytes_equal(bytes_slice(whole, 0, prefix.len), prefix);
}

bool bytes_all(struct bytes bytes, uint8_t value)
{
    for (size_t i = 0; i < bytes.len; i++)
        if (bytes.data[i] != value)
            return false;
    return true;
}

struct bytes bytes_slice(struct bytes whole, size_t offset, size_t len)
{
    if (offset >= whole.len)
        return (struct bytes){ NULL, 0 };
    return (struct bytes){ whole.data + offset, size_min(len, whole.len - offset) };
}

bool bytes_take(struct bytes *rest, size_t n, struct bytes *taken)
{
    if (n > rest->len)
        return false;
    *taken = (struct bytes){ rest->data, n };
    if (n > 0)
        *rest = (struct bytes){ rest->data + n, rest->len - n };
    return true;
}

bool bytes_take_byte(struct bytes *rest, uint8_t *taken)
{
    struct bytes one;
    if (!bytes_take(rest, 1, &one))
        return false;
    *taken = one.data[0];
    return true;
}

uint32_t bytes_big_endian(struct bytes bytes)
{
    uint32_t value = 0;
    for (size_t i = 0; i < bytes.len; i++)
        value = value << 8 | bytes.data[i];
    return value;
}

uint64_t bytes_hash(struct bytes bytes)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < bytes.len; i++)
        hash = (hash ^ bytes.data[i]) * 0x100000001B3U;
    return hash;
}
