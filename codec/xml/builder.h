/* Turns a reader's events into a tree, and keeps the limits of tree.h for both readers. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "codec/xml/tree.h"

/* Ready for use with `mem` set. */
struct xml_builder {
    struct arena *mem;
    struct xml *root;
    size_t depth, nodes;
    struct {
        struct xml *element;
        size_t text_start;
    } open[XML_MAX_DEPTH];
    struct buffer text; /* of all open elements, the innermost last: a reader adds to it */
};

/* ERROR_TOO_LARGE past a limit. Names and values are not copied. */
bool xml_builder_open(struct xml_builder *builder, const char *space, const char *name, struct error *err);
bool xml_builder_attribute(struct xml_builder *builder, struct xml_attribute attribute, struct error *err);
void xml_builder_close(struct xml_builder *builder);

/* Frees what the builder needed for its work. The tree stays. */
void xml_builder_release(struct xml_builder *builder);
