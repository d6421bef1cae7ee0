/* None of these was seen on a phone of ours: they are what other servers report (Funambol, Synthesis and
 * SyncEvolution). What helps one handset and harms none is done for all, and so is not listed: no empty
 * properties, no folded text in 2.1, no Item in an error Status, no CTCap in our DevInf. */
#include "server/syncml/quirks.h"

#include "codec/text/ascii.h"

static const struct handset_property series_40_limits[] = {
    { "TEL", .max_count = 5 },
    { "EMAIL", .max_count = 3 },
    { "ADR", .max_count = 1 },
    { "NOTE", .max_len = 80 },
    { 0 },
};

/* The first row whose texts all occur in the handset's is taken. */
static const struct {
    const char *maker, *model, *store;
    struct quirks quirks;
} rows[] = {
    /* Series 40 */
    { "Nokia",
      "",
      "/telecom/pb.vcf",
      { .message_percent = 70,
        .misstates_sizes = true,
        .needs_internet_type = true,
        .limits = series_40_limits } },
    { "Nokia",
      "",
      "",
      { .message_percent = 70,
        .misstates_sizes = true,
        .needs_internet_type = true,
        .understates_photo = true } },
    { "Siemens", "S55", "", { .max_changes = 95 } },
};

const struct quirks *quirks_of(const char *maker, const char *model, const char *store)
{
    static const struct quirks none;
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (ascii_contains(bytes_of(maker), rows[i].maker) &&
            ascii_contains(bytes_of(model), rows[i].model) && ascii_contains(bytes_of(store), rows[i].store))
            return &rows[i].quirks;
    return &none;
}
