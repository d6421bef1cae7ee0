#include "server/http/router.h"

#include <string.h>

#include "codec/text/ascii.h"

/* How closely a pattern fits a path. Each segment adds a digit, the first the most significant. */
enum fit {
    FIT_NONE,
    FIT_REST,
    FIT_PARAMETER,
    FIT_LITERAL,
    FIT_BITS = 2,
    FIT_FIRST_SHIFT = 60,
};

static enum fit fit_of(struct bytes part, const struct strings *segments, size_t index)
{
    bool is_parameter = part.data[0] == '{';
    if (is_parameter && part.data[part.len - 2] == '.')
        return FIT_REST;
    if (index >= segments->count)
        return FIT_NONE;
    if (is_parameter)
        return FIT_PARAMETER;
    return bytes_equal(part, bytes_of(segments->items[index])) ? FIT_LITERAL : FIT_NONE;
}

/* 0 if it does not fit at all. The lowest bit is left for the method. */
static uint64_t score_path(const char *path, const struct strings *segments)
{
    uint64_t score = 0;
    size_t index = 0;
    unsigned shift = FIT_FIRST_SHIFT;
    for (struct bytes pattern = bytes_of(path + 1); pattern.len > 0; index++, shift -= FIT_BITS) {
        enum fit fit = fit_of(ascii_take_until(&pattern, '/'), segments, index);
        score |= (uint64_t)fit << shift;
        if (fit <= FIT_REST)
            return fit == FIT_REST ? score : 0;
    }
    return index == segments->count ? score | (uint64_t)FIT_LITERAL << shift : 0;
}

static uint64_t score_row(const struct http_route *row, const char *method, const struct strings *segments)
{
    bool is_named = strcmp(row->method, method) == 0;
    uint64_t score = is_named || row->method[0] == '*' ? score_path(row->path, segments) : 0;
    return score ? score | is_named : 0;
}

struct route_match router_find(const char *method, const struct strings *segments)
{
    struct route_match best = { 0 };
    uint64_t best_score = 0;
    if (strcmp(method, "HEAD") == 0)
        method = "GET";
    for (const struct http_routes *const *table = http_route_tables; *table; table++) {
        for (const struct http_route *row = (*table)->rows; row < (*table)->rows + (*table)->count; row++) {
            uint64_t score = score_row(row, method, segments);
            if (score > best_score) {
                best = (struct route_match){ *table, row };
                best_score = score;
            }
        }
    }
    return best;
}

const char *router_allowed_methods(struct arena *mem, const struct strings *segments)
{
    struct strings methods = { 0 };
    for (const struct http_routes *const *table = http_route_tables; *table; table++) {
        for (const struct http_route *row = (*table)->rows; row < (*table)->rows + (*table)->count; row++) {
            if (score_path(row->path, segments) && !strings_contain(&methods, row->method))
                strings_add(mem, &methods, row->method);
        }
    }
    if (strings_contain(&methods, "GET"))
        strings_add(mem, &methods, "HEAD");
    return strings_join(mem, &methods, ", ");
}
