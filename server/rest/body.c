#include "server/rest/body.h"

#include <string.h>

#include "codec/json/size.h"
#include "codec/text/timestamp.h"
#include "codec/text/utf8.h"

enum {
    SHOWN_NAME_LIMIT = 60
};

bool member_text(struct arena *mem, const struct member *member, const json_t *value, struct error *err)
{
    if (!json_is_string(value))
        return error_in_field(err, member->name, "\"%s\" must be text, in quotes", member->name);
    if (!utf8_is_clean(bytes_of(json_string_value(value))))
        return error_in_field(err, member->name, "\"%s\" has a control character", member->name);
    *(const char **)member->place = arena_strdup(mem, json_string_value(value));
    return true;
}

bool member_texts(struct arena *mem, const struct member *member, const json_t *value, struct error *err)
{
    struct strings *texts = member->place;
    if (!json_is_array(value))
        return error_in_field(err, member->name, "\"%s\" must be a list of texts", member->name);
    *texts = (struct strings){ 0 };
    for (size_t i = 0; i < json_array_size(value); i++) {
        struct member item = { .name = arena_printf(mem, "%s[%zu]", member->name, i),
                               .place = (void *)LIST_PUSH(mem, texts) };
        if (!member_text(mem, &item, json_array_get(value, i), err))
            return false;
    }
    return true;
}

bool member_flag(struct arena *mem, const struct member *member, const json_t *value, struct error *err)
{
    (void)mem;
    if (!json_is_boolean(value))
        return error_in_field(err, member->name, "\"%s\" must be true or false", member->name);
    *(bool *)member->place = json_is_true(value);
    return true;
}

bool member_choice(struct arena *mem, const struct member *member, const json_t *value, struct error *err)
{
    struct member flag = { .name = member->name, .place = ARENA_NEW(mem, bool, 1) };
    *(const bool **)member->place = flag.place;
    return member_flag(mem, &flag, value, err);
}

bool member_number(struct arena *mem, const struct member *member, const json_t *value, struct error *err)
{
    (void)mem;
    if (!json_is_integer(value))
        return error_in_field(err, member->name, "\"%s\" must be a whole number", member->name);
    *(int64_t *)member->place = json_integer_value(value);
    return true;
}

bool member_moment(struct arena *mem, const struct member *member, const json_t *value, struct error *err)
{
    struct moment *moment = member->place;
    (void)mem;
    if (!json_is_string(value) || !timestamp_parse(json_string_value(value), &moment->time))
        return error_in_field(err, member->name, "\"%s\" must be a time such as 2024-05-06T07:08:09Z",
                              member->name);
    return true;
}

bool member_refuse(struct arena *mem, const char *name, const char *advice, struct error *err)
{
    const char *shown = utf8_repair(mem, utf8_prefix(bytes_of(name), SHOWN_NAME_LIMIT));
    return error_in_field(err, shown, "\"%s\" is not known here: %s", shown, advice);
}

/* A misspelt member would otherwise be a change that silently does not happen. */
static bool refuse_strangers(struct arena *mem, json_t *object, struct members members, struct error *err)
{
    struct strings known = { 0 };
    for (size_t i = 0; i < members.count; i++)
        strings_add(mem, &known, members.items[i].name);
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        if (!strings_contain(&known, name))
            return member_refuse(mem, name, arena_printf(mem, "use %s", strings_join(mem, &known, ", ")),
                                 err);
    }
    return true;
}

static bool members_read(struct arena *mem, json_t *object, struct members members, struct error *err)
{
    if (!refuse_strangers(mem, object, members, err))
        return false;
    for (const struct member *member = members.items; member < members.items + members.count; member++) {
        const json_t *value = json_object_get(object, member->name);
        bool is_given = value && !json_is_null(value);
        if (!is_given && member->is_required)
            return error_in_field(err, member->name, "\"%s\" is required", member->name);
        if (is_given && !member->read(mem, member, value, err))
            return false;
    }
    return true;
}

/* In our own words, since jansson's quote the input, which may be a PIN. */
static const char *syntax_fault(const json_error_t *fault)
{
    switch (json_error_code(fault)) {
    case json_error_invalid_utf8:
        return "text that is not UTF-8";
    case json_error_duplicate_key:
        return "a member that is given twice";
    case json_error_numeric_overflow:
        return "a number that is too large (ICCIDs and phone numbers go in quotes)";
    case json_error_null_character:
    case json_error_null_byte_in_key:
        return "a NUL character";
    case json_error_stack_overflow:
        return "nesting that is too deep";
    case json_error_premature_end_of_input:
        return "an early end";
    default:
        return "a syntax error";
    }
}

bool body_parse(const struct http_request *request, json_t **object, struct error *err)
{
    struct bytes text = request->body.len > 0 ? request->body : bytes_of("{}");
    if (!json_check_size(text, err))
        return false;
    json_error_t fault;
    json_t *parsed = json_loadb((const char *)text.data, text.len, JSON_REJECT_DUPLICATES, &fault);
    if (!parsed)
        return error_set(err, ERROR_MALFORMED, "the body is not a JSON object: %s at line %d, column %d",
                         syntax_fault(&fault), fault.line, fault.column);
    if (!json_is_object(parsed)) {
        json_decref(parsed);
        return error_set(err, ERROR_MALFORMED, "the body is a list, and must be a JSON object");
    }
    *object = parsed;
    return true;
}

bool body_read(struct http_request *request, struct members members, struct error *err)
{
    json_t *object = NULL;
    bool ok = body_parse(request, &object, err) && members_read(request->mem, object, members, err);
    json_decref(object);
    return ok;
}
