#include "codec/report/values.h"

#include <stdlib.h>

#include "base/hex.h"
#include "codec/sim/alpha.h"

json_t *json_of_known(int64_t count)
{
    return count < 0 ? json_null() : json_integer(count);
}

json_t *json_of_hex(struct arena *mem, struct bytes bytes)
{
    return bytes.len == 0 ? json_null() : json_string(hex_encode(mem, bytes));
}

json_t *json_of_alpha(struct arena *mem, struct bytes field)
{
    const char *text = "";
    alpha_decode(mem, field, &text);
    return json_of_text(mem, *text ? text : NULL);
}

struct bytes json_indented(struct arena *mem, const json_t *document)
{
    char *dumped = memory_or_abort(json_dumps(document, JSON_INDENT(2)));
    const char *text = arena_printf(mem, "%s\n", dumped);
    free(dumped);
    return bytes_of(text);
}
