#include "codec/text/decimal.h"

#include "codec/text/ascii.h"

bool decimal_take(struct bytes *rest, int64_t *number)
{
    int64_t value = 0;
    size_t len = 0;
    for (; len < rest->len && ascii_is_digit(rest->data[len]); len++) {
        if (__builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, rest->data[len] - '0', &value))
            return false;
    }
    if (len == 0)
        return false;
    *rest = bytes_slice(*rest, len, rest->len);
    *number = value;
    return true;
}

bool decimal_parse(struct bytes text, int64_t *number)
{
    int64_t value = 0;
    if (!decimal_take(&text, &value) || text.len > 0)
        return false;
    *number = value;
    return true;
}
