#include "codec/sim/iccid.h"

#include <assert.h>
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
    *iccid = iccid_decode(mem, sim_file_record(snapshot_find(snapshot, PATH_ICCID), 1));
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
