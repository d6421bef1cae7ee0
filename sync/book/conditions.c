#include "sync/book/conditions.h"

#include "codec/text/ascii.h"

/* Quotes are optional, because some clients strip them. */
static bool tag_matches(struct bytes tag, const char *etag, bool may_be_weak)
{
    if (may_be_weak && bytes_start_with(tag, bytes_of("W/")))
        tag = bytes_slice(tag, 2, tag.len);
    if (tag.len >= 2 && tag.data[0] == '"' && tag.data[tag.len - 1] == '"')
        return bytes_equal(bytes_slice(tag, 1, tag.len - 2), bytes_of(etag));
    return ascii_is(tag, "*") || bytes_equal(tag, bytes_of(etag));
}

static bool list_matches(const char *list, const char *etag, bool may_be_weak)
{
    for (struct bytes rest = bytes_of(list); etag && rest.len > 0;) {
        if (tag_matches(ascii_trim(ascii_take_until(&rest, ',')), etag, may_be_weak))
            return true;
    }
    return false;
}

bool conditions_check(struct conditions conditions, const char *etag, struct error *err)
{
    if (conditions.if_match && !list_matches(conditions.if_match, etag, false))
        return error_set(err, ERROR_PRECONDITION,
                         "If-Match does not hold: it has changed or gone since it was read");
    if (conditions.if_none_match && list_matches(conditions.if_none_match, etag, true))
        return error_set(err, ERROR_PRECONDITION, "If-None-Match does not hold: it exists already");
    return true;
}
