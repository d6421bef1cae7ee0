/* Which properties a request asks for. It is worked out once, and then applied to each resource. */
#pragma once

#include "server/dav/properties.h"

enum {
    SELECTION_MAX_PROPERTIES = 128
};

struct selected {
    const char *space, *name;
    const struct live_property *live; /* NULL for a dead one */
    struct bytes start_tag, end_tag;  /* of a live one */
    bool is_implied;                  /* by allprop or propname, so it is not missed where it is absent */
    struct selection *expansion;      /* what to tell of the resource that it links to, or NULL */
};

struct selection {
    struct selected_list LIST_OF(struct selected) properties;
    bool has_all_dead, has_names_only;
    bool needs_dead, needs_token, needs_vcards, needs_details;
    struct address_data address_data;
};

/* From the prop, allprop or propname inside `parent`. None of them, or a NULL parent, stands for allprop.
 * ERROR_UNSUPPORTED for address data of a kind that we do not serve. */
bool selection_read(struct arena *mem, const struct xml *parent, struct selection *selection,
                    struct error *err);

/* From a DAV:expand-property (RFC 3253 3.8). */
bool selection_read_expansion(struct arena *mem, const struct xml *report, struct selection *selection,
                              struct error *err);

/* NULL unless the property was selected. */
struct selected *selection_find(const struct selection *selection, const char *space, const char *name);
