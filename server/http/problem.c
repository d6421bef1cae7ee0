#include "server/http/problem.h"

#include <stdlib.h>

#include "codec/text/utf8.h"

bool http_respond_problem(struct http_request *request, unsigned status, const struct error *err,
                          json_t *extra)
{
    /* The text may have been cut in the middle of a character. */
    json_t *problem = memory_or_abort(json_pack(
        "{s:s, s:s, s:i, s:s, s:s*}", "type", "about:blank", "title", http_reason(status), "status",
        (int)status, "detail", utf8_repair(request->mem, bytes_of(err->text)), "field", err->field));
    if (extra)
        json_object_update_new(problem, extra);
    char *text = memory_or_abort(json_dumps(problem, JSON_COMPACT));
    http_respond_with(request, status, "application/problem+json", bytes_of(text));
    free(text);
    json_decref(problem);
    return true;
}
