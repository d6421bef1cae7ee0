#include "sync/handset/base.h"

#include <string.h>

#include "codec/vcard/sift.h"
#include "sync/engine/projection.h"
#include "sync/handset/likeness.h"

enum {
    SHORTEST_FIELD = 10 /* no handset cuts text to fewer bytes */
};

static bool is_cut_text(const char *whole, const char *part, struct handset_doubt doubt)
{
    size_t len = strlen(part);
    if (strncmp(whole, part, len) != 0)
        return false;
    bool is_between_words = strchr(" \n,.", whole[len]) != NULL;
    return !whole[len] || (len >= SHORTEST_FIELD && (doubt.cuts_between_words || !is_between_words));
}

static bool is_cut(const struct vcard_property *sent, const struct vcard_property *returned,
                   struct handset_doubt doubt)
{
    if (!handset_has_components(sent))
        return is_cut_text(vcard_text(sent), vcard_text(returned), doubt);
    struct strings whole = vcard_components(sent);
    for (size_t i = 0; i < whole.count; i++)
        if (!is_cut_text(whole.items[i], vcard_component(returned, i), doubt))
            return false;
    return true;
}

static void adopt(struct vcard_property *sent, const struct vcard_property *returned)
{
    if (!handset_has_components(sent)) {
        vcard_set_text(sent, vcard_text(returned));
        return;
    }
    struct strings components = vcard_components(sent);
    for (size_t i = 0; i < components.count; i++)
        components.items[i] = vcard_component(returned, i);
    vcard_set_components(sent, &components);
}

/* A number in another form is an edit, unless the handset had it so before it ever synced. */
static bool is_worn(const struct vcard_property *sent, const struct vcard_property *returned,
                    struct handset_doubt doubt)
{
    if (strcmp(sent->name, "TEL") == 0)
        return doubt.absence == ABSENCE_IS_UNKNOWN && likeness_is_same_number(sent, returned);
    return handset_may_cut(sent) && is_cut(sent, returned, doubt);
}

static bool is_same(const struct vcard_property *sent, const struct vcard_property *returned)
{
    if (strcmp(sent->name, "TEL") == 0)
        return strcmp(projection_number(sent), projection_number(returned)) == 0;
    return strcmp(vcard_text(sent), vcard_text(returned)) == 0;
}

/* Whether the value has come back, as it was or worn. */
static bool settle_value(struct vcard_property *sent, const struct vcard *returned,
                         struct handset_doubt doubt)
{
    VCARD_FOR_EACH (candidate, returned, sent->name)
        if (is_same(sent, candidate))
            return true;
    VCARD_FOR_EACH (candidate, returned, sent->name)
        if (is_worn(sent, candidate, doubt)) {
            adopt(sent, candidate);
            return true;
        }
    return false;
}

static size_t count_named(const struct vcard *card, const char *name)
{
    size_t count = 0;
    VCARD_FOR_EACH (property, card, name)
        count++;
    return count;
}

struct comparison {
    const struct vcard *returned;
    const struct handset_limits *limits;
    struct handset_doubt doubt;
};

static bool was_kept(struct vcard_property *sent, const void *self)
{
    const struct comparison *comparison = self;
    const struct vcard *returned = comparison->returned;
    const struct handset_property *declared = handset_declares(comparison->limits, sent->name);
    if (settle_value(sent, returned, comparison->doubt))
        return true;
    switch (comparison->doubt.absence) {
    case ABSENCE_IS_DELETION:
        return (declared && strcmp(declared->name, "X-*") != 0) || vcard_find(returned, sent->name);
    case ABSENCE_IS_LOSS:
        return count_named(returned, sent->name) >= count_named(sent->card, sent->name);
    case ABSENCE_IS_UNKNOWN:
        break;
    }
    return false;
}

void handset_settle_base(struct vcard *sent, const struct vcard *returned,
                         const struct handset_limits *limits, struct handset_doubt doubt)
{
    vcard_sift(sent, was_kept, &(struct comparison){ returned, limits, doubt });
}
