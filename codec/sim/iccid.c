#include "codec/sim/iccid.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

#include "base/hex.h"

static void swap_pairs(char *digits)
{
    for (size_t i = 0; i < ICCID_MAX_DIGITS; i += 2) {
        char first = digits[i];
        digits[i] = digits[i + 1];
        digits[i + 1] = first;
    }
}

char *iccid_decode(struct arena *mem, struct bytes content)
{
    if (content.len != ICCID_LEN || bytes_all(content, 0xFF))
        return NULL;
    char *digits = hex_encode(mem, content);
    swap_pairs(digits);
    for (size_t len = ICCID_MAX_DIGITS; digits[len - 1] == 'f'; len--)
        digits[len - 1] = '\0';
    return digits;
}

bool iccid_of(struct arena *mem, const struct snapshot *snapshot, const char **iccid, struct error *err)
{
    *iccid = iccid_decode(mem, snapshot_content(snapshot, PATH_ICCID));
    return *iccid || error_set(err, ERROR_MALFORMED, "EF_ICCID is missing or blank");
}

bool iccid_is_valid(const char *text)
{
    size_t len = strlen(text);
    return len > 0 && len <= ICCID_MAX_DIGITS && strspn(text, "0123456789abcdef") == len &&
           text[len - 1] != 'f';
}

struct bytes iccid_encode(struct arena *mem, const char *iccid)
{
    assert(iccid_is_valid(iccid));
    char *digits = arena_printf(mem, "%s%s", iccid, &"ffffffffffffffffffff"[strlen(iccid)]);
    swap_pairs(digits);
    struct bytes content = { 0 };
    hex_decode(mem, bytes_of(digits), &content);
    return content;
}

char *iccid_invent(struct arena *mem, uint64_t serial)
{
    const char *body = arena_printf(mem, "89990%013" PRIu64, serial % UINT64_C(10000000000000));
    int sum = 0;
    for (size_t i = 0; body[i]; i++) { /* Luhn: every second digit from the right counts twice */
        int value = (body[i] - '0') * (i % 2 ? 2 : 1);
        sum += value / 10 + value % 10;
    }
    return arena_printf(mem, "%s%d", body, (10 - sum % 10) % 10);
}
