#include "tests/unit/support/check.h"

#include <string.h>

#include "base/hex.h"

static struct arena lifetime;
struct arena *const test_mem = &lifetime;

struct bytes hex(const char *text)
{
    struct bytes bytes = { 0 };
    if (!hex_decode(test_mem, bytes_of(text), &bytes))
        fail_msg("not hexadecimal: %s", text);
    return bytes;
}

void expect_text(const char *row, const char *got, const char *wanted)
{
    if (!got || strcmp(got, wanted) != 0)
        fail_msg("%s:\n     got \"%s\"\n  wanted \"%s\"", row, got ? got : "(null)", wanted);
}

void expect_hex(const char *row, struct bytes got, const char *wanted_hex)
{
    expect_text(row, hex_encode(test_mem, got), hex_encode(test_mem, hex(wanted_hex)));
}

void expect_ok(bool ok, const struct error *err)
{
    if (!ok)
        fail_msg("%s", err->text);
}

size_t draw(uint64_t *state, size_t bound)
{
    uint64_t z = *state += 0x9E3779B97F4A7C15U; /* SplitMix64 */
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return (size_t)((z ^ z >> 31) % bound);
}
