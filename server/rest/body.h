/* Reading a request's JSON body. Each error names the member at fault.
 *
 *     const char *pin = NULL;
 *     bool force = false;
 *     if (!body_read(request, MEMBERS(REQUIRED("pin", &pin), OPTIONAL("force", &force)), err))
 *         return false;
 *
 * The type of a place says what its member must be. Values live in the request's arena.
 *
 *     const char *      text                       struct strings    a list of texts
 *     bool              true or false              int64_t           a whole number
 *     const bool *      the same, if it is given   struct moment     an RFC 3339 time
 */
#pragma once

#include <jansson.h>

#include "server/http/http.h"

struct moment {
    int64_t time;
};

struct member {
    const char *name;
    bool is_required;
    bool (*read)(struct arena *mem, const struct member *member, const json_t *value, struct error *err);
    void *place; /* left alone if the member is absent or null */
};

struct members {
    const struct member *items;
    size_t count;
};

/* Refuses members that are not listed. An empty body counts as {}. */
bool body_read(struct http_request *request, struct members members, struct error *err);

/* The body as an object, for the caller to release. */
bool body_parse(const struct http_request *request, json_t **object, struct error *err);

/* Fails, naming a member that the route does not know. */
bool member_refuse(struct arena *mem, const char *name, const char *advice, struct error *err);

/* For the macros below. */
bool member_text(struct arena *mem, const struct member *member, const json_t *value, struct error *err);
bool member_texts(struct arena *mem, const struct member *member, const json_t *value, struct error *err);
bool member_flag(struct arena *mem, const struct member *member, const json_t *value, struct error *err);
bool member_choice(struct arena *mem, const struct member *member, const json_t *value, struct error *err);
bool member_number(struct arena *mem, const struct member *member, const json_t *value, struct error *err);
bool member_moment(struct arena *mem, const struct member *member, const json_t *value, struct error *err);

/* clang-format off */
#define REQUIRED(name, place) { name, true, MEMBER_READER(place), place }
#define OPTIONAL(name, place) { name, false, MEMBER_READER(place), place }
#define MEMBERS(...) ((struct members){ (const struct member[]){ __VA_ARGS__ },                              \
                                        COUNT_OF(((const struct member[]){ __VA_ARGS__ })) })

#define MEMBER_READER(place) _Generic((place),                                                               \
    const char **: member_text, struct strings *: member_texts, bool *: member_flag,                         \
    const bool **: member_choice, int64_t *: member_number, struct moment *: member_moment)
/* clang-format on */
