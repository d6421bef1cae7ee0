/* What the files of this folder share about the way that a property is written. */
#pragma once

#include "base/buffer.h"
#include "codec/vcard/vcard.h"

enum vcard_encoding {
    VCARD_PLAIN,
    VCARD_QUOTED_PRINTABLE,
    VCARD_BASE64,
};

/* Whether the line is "BEGIN:VCARD" or "END:VCARD", given that first word. */
bool vcard_is_boundary(struct bytes line, const char *word);

/* Whether the line is an empty AGENT, after which 2.1 nests a whole card. */
bool vcard_is_nesting(struct bytes line);

/* Appends a property whose group and name are set. */
void vcard_link(struct vcard *card, struct vcard_property *property);

/* Appends a property that has no bytes yet: its value must be set next. */
struct vcard_property *vcard_add_in_group(struct vcard *card, const char *group, const char *name);

enum vcard_encoding vcard_encoding_of(const struct vcard_property *property);

/* Whether some parameter lacks its name, which only 2.1 allows. */
bool vcard_has_bare_param(const struct vcard_property *property);

void vcard_params_add(struct arena *mem, struct vcard_params *params, const char *name, const char *value);

/* Removes the parameters of that name which have that value, or any value for NULL. True if there was one. */
bool vcard_params_drop(struct vcard_params *params, const char *name, const char *value);

void vcard_params_set_pref(const struct vcard *card, struct vcard_params *params, bool is_preferred);

/* As they stand between the name and the colon. */
struct bytes vcard_params_write(const struct vcard *card, const struct vcard_params *params);

/* Splits a raw value at each separator that is not escaped, and leaves the parts raw. */
struct strings vcard_raw_split(const struct vcard *card, const char *raw, char separator);

/* Writes the property anew. `raw` is not encoded, unless as the base 64 that `params` declare. */
void vcard_rewrite(struct vcard_property *property, struct vcard_params params, const char *raw);
