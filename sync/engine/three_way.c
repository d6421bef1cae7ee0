#include "sync/engine/three_way.h"

#include <string.h>
#include <strings.h>

#include "sync/engine/pairing.h"
#include "sync/engine/patch.h"
#include "sync/engine/projection.h"

struct merge {
    struct vcard *card;
    enum merge_rule rule;
    struct items ours;
    struct pairing to_theirs, to_ours; /* from the items as they were before */
    bool has_conflict;
};

/* A value of that property that we have gained since; with `alike`, only one that agrees with theirs. */
static const struct item *find_our_gain(const struct merge *merge, const struct item *theirs, bool alike)
{
    for (size_t i = 0; i < merge->ours.count; i++) {
        const struct item *ours = &merge->ours.items[i];
        if (merge->to_ours.is_taken[i] || strcmp(ours->property, theirs->property) != 0)
            continue;
        if (!alike || items_have_same_value(theirs, ours) ||
            (theirs->source && item_is_start_of(merge->card->mem, theirs, ours)))
            return ours;
    }
    return NULL;
}

/* Whether no component was changed by both sides, each in its own way. */
static bool components_combine(const struct item *ours, const struct item *old, const struct item *new)
{
    if (!ours || !old || property_rule_of(new->property).shape != SHAPE_COMPONENTS ||
        !property_rule_of(new->property).is_single)
        return false;
    for (size_t i = 0; i < VCARD_NAME_PARTS; i++) {
        const char *before = vcard_component(old->source, i), *mine = vcard_component(ours->source, i);
        const char *after = vcard_component(new->source, i);
        if (strcmp(before, after) != 0 && strcmp(before, mine) != 0 && strcmp(mine, after) != 0)
            return false;
    }
    return true;
}

/* They have a new value in place of one that we have changed or removed too. */
static void merge_contested(struct merge *merge, const struct item *old, const struct item *new)
{
    if (find_our_gain(merge, new, true))
        return;
    const struct item *rival = find_our_gain(merge, new, false);
    bool combines = components_combine(rival, old, new);
    merge->has_conflict |= !combines;
    if (rival)
        merge->to_ours.is_taken[rival - merge->ours.items] = true;
    if (rival && (combines || merge->rule == MERGE_THEIRS_WIN))
        patch_change(rival, combines ? old : NULL, new);
    else if (merge->rule == MERGE_THEIRS_WIN)
        patch_add(merge->card, new);
}

static void merge_known(struct merge *merge, size_t at)
{
    const struct item *old = &merge->to_theirs.known->items[at];
    const struct item *new = merge->to_theirs.partners[at], *ours = merge->to_ours.partners[at];
    bool is_changed = new && !items_have_same_value(old, new);
    if (!ours) {
        if (is_changed)
            merge_contested(merge, old, new);
        return;
    }
    if (!new || (is_changed && find_our_gain(merge, new, true))) {
        patch_remove(ours);
        return;
    }
    if (is_changed)
        patch_change(ours, old, new);
    /* A label that is gone says only that the number has moved to a place without labels. */
    if (new->label[0] != '\0' && strcasecmp(old->label, new->label) != 0 &&
        strcasecmp(ours->label, new->label) != 0)
        projection_set_label(ours->source, new->label);
}

static bool has_value(const struct vcard *card, const struct item *wanted)
{
    struct items items = items_of_vcard(card);
    LIST_FOR_EACH (const struct item, item, &items)
        if (strcmp(item->property, wanted->property) == 0 && items_have_same_value(item, wanted))
            return true;
    return false;
}

static void merge_new(struct merge *merge, const struct item *new)
{
    if (property_rule_of(new->property).is_single && find_our_gain(merge, new, false))
        merge_contested(merge, NULL, new);
    else if (!find_our_gain(merge, new, true) && !has_value(merge->card, new))
        patch_add(merge->card, new);
}

bool three_way_merge(struct vcard *ours, const struct items *before, const struct items *after,
                     enum merge_rule rule)
{
    struct merge merge = { .card = ours, .rule = rule, .ours = items_of_vcard(ours) };
    merge.to_theirs = pairing_open(ours->mem, before, after);
    pair_all(&merge.to_theirs, ALIKE_IN_ALL);
    pair_all(&merge.to_theirs, ALIKE_IN_VALUE);

    /* Of two equal values of which they kept one, ours is the one that they kept. */
    merge.to_ours = pairing_open(ours->mem, before, &merge.ours);
    for (size_t at = 0; at < before->count; at++) {
        if (merge.to_theirs.partners[at]) {
            pair_one(&merge.to_ours, at, ALIKE_IN_ALL);
            pair_one(&merge.to_ours, at, ALIKE_IN_VALUE);
        }
    }
    pair_all(&merge.to_ours, ALIKE_IN_VALUE);
    pair_all(&merge.to_ours, ALIKE_IN_START);

    /* What is left on their side went or came; one of each is taken for an edit. */
    pair_all(&merge.to_theirs, ALIKE_IN_LABEL);
    pair_all(&merge.to_theirs, ALIKE_IN_PROPERTY);

    for (size_t at = 0; at < before->count; at++)
        merge_known(&merge, at);
    for (size_t i = 0; i < after->count; i++)
        if (!merge.to_theirs.is_taken[i])
            merge_new(&merge, &after->items[i]);
    return merge.has_conflict;
}
