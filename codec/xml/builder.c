#include "codec/xml/builder.h"

static bool count_node(struct xml_builder *builder, struct error *err)
{
    if (++builder->nodes > XML_MAX_NODES)
        return error_set(err, ERROR_TOO_LARGE, "more than %d elements and attributes", XML_MAX_NODES);
    return true;
}

bool xml_builder_open(struct xml_builder *builder, const char *space, const char *name, struct error *err)
{
    if (builder->depth == XML_MAX_DEPTH)
        return error_set(err, ERROR_TOO_LARGE, "elements are nested more than %d deep", XML_MAX_DEPTH);
    if (!count_node(builder, err))
        return false;
    struct xml *element = xml_new(builder->mem, space, name);
    if (builder->depth == 0)
        builder->root = element;
    else
        xml_append(builder->open[builder->depth - 1].element, element);
    builder->open[builder->depth].element = element;
    builder->open[builder->depth].text_start = builder->text.len;
    builder->depth++;
    return true;
}

bool xml_builder_attribute(struct xml_builder *builder, struct xml_attribute attribute, struct error *err)
{
    struct xml *element = builder->open[builder->depth - 1].element;
    *LIST_PUSH(builder->mem, &element->attributes) = attribute;
    return count_node(builder, err);
}

void xml_builder_close(struct xml_builder *builder)
{
    builder->depth--;
    size_t start = builder->open[builder->depth].text_start;
    struct bytes text = bytes_slice(buffer_bytes(&builder->text), start, builder->text.len);
    if (text.len > 0)
        builder->open[builder->depth].element->text = arena_copy(builder->mem, text);
    builder->text.len = start;
}

void xml_builder_release(struct xml_builder *builder)
{
    buffer_release(&builder->text);
}
