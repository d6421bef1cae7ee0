#include "sync/engine/pairing.h"

#include <string.h>
#include <strings.h>

static bool are_alike(struct arena *mem, const struct item *known, const struct item *other,
                      enum item_likeness likeness)
{
    if (strcmp(known->property, other->property) != 0)
        return false;
    bool has_same_label = strcasecmp(known->label, other->label) == 0;
    switch (likeness) {
    case ALIKE_IN_ALL:
        return has_same_label && items_have_same_value(known, other);
    case ALIKE_IN_VALUE:
        return items_have_same_value(known, other);
    case ALIKE_IN_START:
        return item_is_start_of(mem, known, other);
    case ALIKE_IN_LABEL:
    case ALIKE_IN_PROPERTY:
        break;
    }
    return !property_rule_of(known->property).is_set && (has_same_label || likeness == ALIKE_IN_PROPERTY);
}

struct pairing pairing_open(struct arena *mem, const struct items *known, const struct items *others)
{
    return (struct pairing){ mem, known, others, ARENA_NEW(mem, const struct item *, known->count),
                             ARENA_NEW(mem, bool, others->count) };
}

void pair_one(struct pairing *pairing, size_t at, enum item_likeness likeness)
{
    const struct item *known = &pairing->known->items[at];
    for (size_t i = 0; i < pairing->others->count && !pairing->partners[at]; i++) {
        const struct item *other = &pairing->others->items[i];
        if (!pairing->is_taken[i] && are_alike(pairing->mem, known, other, likeness)) {
            pairing->partners[at] = other;
            pairing->is_taken[i] = true;
        }
    }
}

void pair_all(struct pairing *pairing, enum item_likeness likeness)
{
    for (size_t at = 0; at < pairing->known->count; at++)
        pair_one(pairing, at, likeness);
}
