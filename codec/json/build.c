#include "codec/json/build.h"

#include "codec/text/utf8.h"

json_t *json_of_pairs(const struct json_pair *pairs)
{
    json_t *object = json_object();
    for (; pairs->name; pairs++)
        json_object_set_new(object, pairs->name, pairs->value);
    return object;
}

json_t *json_of_count(size_t count)
{
    return json_integer((json_int_t)count);
}

json_t *json_of_text(struct arena *mem, const char *text)
{
    return text ? json_string(utf8_repair(mem, bytes_of(text))) : json_null();
}

json_t *json_of_strings(const struct strings *strings)
{
    json_t *list = json_array();
    for (size_t i = 0; i < strings->count; i++)
        json_array_append_new(list, json_string(strings->items[i]));
    return list;
}

static int append(const char *text, size_t len, void *buffer)
{
    buffer_add(buffer, (struct bytes){ (const uint8_t *)text, len });
    return 0;
}

void json_render(struct buffer *out, json_t *document)
{
    json_dump_callback(document, append, out, JSON_COMPACT);
    buffer_add_byte(out, '\n');
    json_decref(document);
}
