#include "base/random.h"

#include <stdlib.h>

#include "base/hex.h"

void random_fill(void *out, size_t len)
{
    arc4random_buf(out, len);
}

char *random_hex(struct arena *mem, size_t len)
{
    uint8_t *data = arena_alloc(mem, len, 1);
    random_fill(data, len);
    return hex_encode(mem, (struct bytes){ data, len });
}

char *random_uuid(struct arena *mem)
{
    uint8_t data[16];
    random_fill(data, sizeof data);
    data[6] = (data[6] & 0x0F) | 0x40; /* version */
    data[8] = (data[8] & 0x3F) | 0x80; /* variant */
    const char *hex = hex_encode(mem, (struct bytes){ data, sizeof data });
    return arena_printf(mem, "%.8s-%.4s-%.4s-%.4s-%s", hex, hex + 8, hex + 12, hex + 16, hex + 20);
}
