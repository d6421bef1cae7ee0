#include "sync/engine/items.h"

#include <string.h>
#include <strings.h>

#include "codec/sim/name.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "sync/projection.h"

#define COMPONENT_SEPARATOR "\x1F"

enum {
    /* Pairing takes time with the square of this. No phone holds as many values for one contact. */
    MOST_ITEMS = 1000,
};

enum shape {
    SHAPE_TEXT,
    SHAPE_NUMBER,
    SHAPE_URI,
    SHAPE_BINARY,
    SHAPE_DATE,
    SHAPE_LIST,
    SHAPE_COMPONENTS,
    SHAPE_BOOKKEEPING,
};

static const struct property_rule {
    const char *name;
    enum shape shape;
    bool is_single; /* a second value is a conflict, not an addition */
    bool is_set;    /* a value that goes and one that comes have nothing to do with each other */
} rules[] = {
    { "FN", SHAPE_TEXT, .is_single = true },
    { "N", SHAPE_COMPONENTS, .is_single = true },
    { "BDAY", SHAPE_DATE, .is_single = true },
    { "ANNIVERSARY", SHAPE_DATE, .is_single = true },
    { "GENDER", SHAPE_COMPONENTS, .is_single = true },
    { "GEO", SHAPE_URI, .is_single = true },
    { "PHOTO", SHAPE_BINARY, .is_single = true },
    { "LOGO", SHAPE_BINARY, .is_single = true },
    { "SOUND", SHAPE_BINARY, .is_single = true },
    { "KEY", SHAPE_BINARY },
    { "TEL", SHAPE_NUMBER },
    { "IMPP", SHAPE_URI },
    { "URL", SHAPE_URI },
    { "ADR", SHAPE_COMPONENTS },
    { "ORG", SHAPE_COMPONENTS },
    { "NICKNAME", SHAPE_LIST },
    { "CATEGORIES", SHAPE_LIST, .is_set = true },
    { "VERSION", SHAPE_BOOKKEEPING },
    { "PRODID", SHAPE_BOOKKEEPING },
    { "REV", SHAPE_BOOKKEEPING },
    { "UID", SHAPE_BOOKKEEPING },
    { "X-ABLABEL", SHAPE_BOOKKEEPING },
};

static struct property_rule rule_for(const char *property)
{
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (strcmp(rules[i].name, property) == 0)
            return rules[i];
    return (struct property_rule){ property, SHAPE_TEXT };
}

static const char *without(struct arena *mem, const char *text, const char *characters)
{
    char *kept = arena_strdup(mem, text), *end = kept;
    for (; *text; text++)
        if (!strchr(characters, *text))
            *end++ = *text;
    *end = '\0';
    return kept;
}

static const char *value_of(const struct vcard_property *property, enum shape shape)
{
    struct arena *mem = property->card->mem;
    if (shape == SHAPE_NUMBER)
        return projection_number(property);
    if (shape == SHAPE_BINARY || shape == SHAPE_DATE)
        return without(mem, vcard_raw(property), shape == SHAPE_DATE ? "-: " : " \t\r\n");
    if (shape != SHAPE_COMPONENTS)
        return arena_text(mem, utf8_trim(bytes_of(vcard_text(property))));
    struct strings components = vcard_components(property);
    while (components.count > 0 && components.items[components.count - 1][0] == '\0')
        components.count--;
    return strings_join(mem, &components, COMPONENT_SEPARATOR);
}

struct items items_of_vcard(const struct vcard *card)
{
    struct items items = { 0 };
    for (struct vcard_property *property = card->first; property; property = property->next) {
        enum shape shape = rule_for(property->name).shape;
        struct strings values = { 0 };
        if (shape == SHAPE_LIST)
            values = vcard_list(property);
        else if (shape != SHAPE_BOOKKEEPING)
            strings_add(card->mem, &values, value_of(property, shape));
        const char *label = shape == SHAPE_NUMBER ? projection_label(property) : "";
        for (size_t i = 0; i < values.count && items.count < MOST_ITEMS; i++)
            if (values.items[i][0] != '\0')
                *LIST_PUSH(card->mem, &items) =
                    (struct item){ property->name, values.items[i], label, shape != SHAPE_NUMBER, property };
    }
    return items;
}

/* Pairing items. */

typedef bool likeness(struct arena *mem, const struct item *known, const struct item *other);

static bool is_same_value(struct arena *mem, const struct item *known, const struct item *other)
{
    (void)mem;
    return strcmp(known->value, other->value) == 0;
}

static bool is_identical(struct arena *mem, const struct item *known, const struct item *other)
{
    return is_same_value(mem, known, other) && strcasecmp(known->label, other->label) == 0;
}

/* Whether each component of `known` is, or is the start of, that of `other`, as far as a card can tell. */
static bool is_start_of(struct arena *mem, const struct item *known, const struct item *other)
{
    struct bytes parts = bytes_of(known->value), wholes = bytes_of(other->value);
    while (known->may_be_cut && parts.len > 0) {
        const char *part = arena_text(mem, ascii_take_until(&parts, COMPONENT_SEPARATOR[0]));
        const char *whole = arena_text(mem, ascii_take_until(&wholes, COMPONENT_SEPARATOR[0]));
        if (!bytes_start_with(bytes_of(name_clean(mem, whole)), bytes_of(name_clean(mem, part))))
            return false;
    }
    return known->may_be_cut;
}

static bool is_same_kind(struct arena *mem, const struct item *known, const struct item *other)
{
    (void)mem;
    return !rule_for(known->property).is_set && strcasecmp(known->label, other->label) == 0;
}

static bool is_same_property(struct arena *mem, const struct item *known, const struct item *other)
{
    (void)mem, (void)other;
    return !rule_for(known->property).is_set;
}

/* For each item of `known`, its partner among `others`, or NULL. */
struct pairing {
    struct arena *mem;
    const struct items *known, *others;
    const struct item **partners;
    bool *is_taken; /* for each of `others` */
};

static struct pairing pairing_open(struct arena *mem, const struct items *known, const struct items *others)
{
    return (struct pairing){ mem, known, others, ARENA_NEW(mem, const struct item *, known->count),
                             ARENA_NEW(mem, bool, others->count) };
}

static void pair_one(struct pairing *pairing, size_t at, likeness *are_alike)
{
    const struct item *known = &pairing->known->items[at];
    for (size_t i = 0; i < pairing->others->count && !pairing->partners[at]; i++) {
        const struct item *other = &pairing->others->items[i];
        if (!pairing->is_taken[i] && strcmp(known->property, other->property) == 0 &&
            are_alike(pairing->mem, known, other)) {
            pairing->partners[at] = other;
            pairing->is_taken[i] = true;
        }
    }
}

static void pair_all(struct pairing *pairing, likeness *are_alike)
{
    for (size_t at = 0; at < pairing->known->count; at++)
        pair_one(pairing, at, are_alike);
}

/* Changing our card. */

/* `replacement` NULL removes the value. */
static void change_list(struct vcard_property *property, const char *value, const char *replacement)
{
    struct strings old = vcard_list(property), values = { 0 };
    for (size_t i = 0; i < old.count; i++)
        if (!value || strcmp(old.items[i], value) != 0)
            strings_add(property->card->mem, &values, old.items[i]);
        else if (replacement)
            strings_add(property->card->mem, &values, replacement);
    if (!value)
        strings_add(property->card->mem, &values, replacement);
    if (values.count > 0)
        vcard_set_list(property, &values);
    else
        vcard_remove(property);
}

static void copy_params(struct vcard_property *property, const struct vcard_property *source)
{
    static const char *const names[] = { "ENCODING", "VALUE", "MEDIATYPE" };
    struct strings types = vcard_types(source);
    vcard_set_types(property, &types);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        vcard_set_param(property, names[i], vcard_param(source, names[i]));
}

/* Only the components that they changed: the others they may have cut, or never had. */
static void change_components(struct vcard_property *property, const struct item *old, const struct item *new)
{
    struct strings components = vcard_components(new->source);
    size_t old_count = old ? vcard_components(old->source).count : 0;
    for (size_t i = 0; i < components.count || i < old_count; i++) {
        const char *before = old ? vcard_component(old->source, i) : NULL;
        const char *after = vcard_component(new->source, i);
        if (!before || strcmp(before, after) != 0)
            vcard_set_component(property, i, after);
    }
}

/* Gives `ours` the value of `new`, which was `old` to them; NULL if it was nothing. */
static void set_value(const struct item *ours, const struct item *old, const struct item *new)
{
    struct vcard_property *property = ours->source;
    const char *text = new->source ? vcard_text(new->source) : new->value;
    switch (rule_for(new->property).shape) {
    case SHAPE_LIST:
        change_list(property, ours->value, new->value);
        break;
    case SHAPE_COMPONENTS:
        change_components(property, old, new);
        break;
    case SHAPE_BINARY:
        vcard_set_raw(property, new->value);
        copy_params(property, new->source);
        break;
    case SHAPE_URI:
    case SHAPE_DATE:
        vcard_set_raw(property, text);
        break;
    case SHAPE_NUMBER:
        if (ascii_starts_with(bytes_of(vcard_raw(property)), "tel:"))
            vcard_set_raw(property, arena_printf(property->card->mem, "tel:%s", new->value));
        else
            vcard_set_text(property, new->source ? vcard_number(new->source) : text);
        break;
    case SHAPE_TEXT:
    case SHAPE_BOOKKEEPING:
        vcard_set_text(property, text);
        break;
    }
}

static void add_value(struct vcard *card, const struct item *new)
{
    bool is_list = rule_for(new->property).shape == SHAPE_LIST;
    struct item added = { .source = is_list ? vcard_find_or_add(card, new->property)
                                            : vcard_add(card, new->property, "") };
    set_value(&added, NULL, new);
    if (new->source && !is_list) {
        struct strings types = vcard_types(new->source);
        vcard_set_types(added.source, &types);
    } else if (new->label[0] != '\0') {
        projection_set_label(added.source, new->label);
    }
}

static void remove_value(const struct item *ours)
{
    if (rule_for(ours->property).shape == SHAPE_LIST)
        change_list(ours->source, ours->value, NULL);
    else
        vcard_remove(ours->source);
}

/* The merge. */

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
        if (!alike || is_same_value(NULL, theirs, ours) ||
            (theirs->source && is_start_of(merge->card->mem, theirs, ours)))
            return ours;
    }
    return NULL;
}

/* Whether no component was changed by both sides, each in its own way. */
static bool components_combine(const struct item *ours, const struct item *old, const struct item *new)
{
    if (!ours || !old || rule_for(new->property).shape != SHAPE_COMPONENTS ||
        !rule_for(new->property).is_single)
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
        set_value(rival, combines ? old : NULL, new);
    else if (merge->rule == MERGE_THEIRS_WIN)
        add_value(merge->card, new);
}

static void merge_known(struct merge *merge, size_t at)
{
    const struct item *old = &merge->to_theirs.known->items[at];
    const struct item *new = merge->to_theirs.partners[at], *ours = merge->to_ours.partners[at];
    bool is_changed = new && !is_same_value(NULL, old, new);
    if (!ours) {
        if (is_changed)
            merge_contested(merge, old, new);
        return;
    }
    if (!new || (is_changed && find_our_gain(merge, new, true))) {
        remove_value(ours);
        return;
    }
    if (is_changed)
        set_value(ours, old, new);
    /* A label that is gone says only that the number has moved to a place without labels. */
    if (new->label[0] != '\0' && strcasecmp(old->label, new->label) != 0 &&
        strcasecmp(ours->label, new->label) != 0)
        projection_set_label(ours->source, new->label);
}

static bool has_value(const struct vcard *card, const struct item *wanted)
{
    struct items items = items_of_vcard(card);
    LIST_FOR_EACH (const struct item, item, &items)
        if (strcmp(item->property, wanted->property) == 0 && is_same_value(NULL, item, wanted))
            return true;
    return false;
}

static void merge_new(struct merge *merge, const struct item *new)
{
    if (rule_for(new->property).is_single && find_our_gain(merge, new, false))
        merge_contested(merge, NULL, new);
    else if (!find_our_gain(merge, new, true) && !has_value(merge->card, new))
        add_value(merge->card, new);
}

bool items_merge(struct vcard *ours, const struct items *before, const struct items *after,
                 enum merge_rule rule)
{
    struct merge merge = { .card = ours, .rule = rule, .ours = items_of_vcard(ours) };
    merge.to_theirs = pairing_open(ours->mem, before, after);
    pair_all(&merge.to_theirs, is_identical);
    pair_all(&merge.to_theirs, is_same_value);

    /* Of two equal values of which they kept one, ours is the one that they kept. */
    merge.to_ours = pairing_open(ours->mem, before, &merge.ours);
    for (size_t at = 0; at < before->count; at++) {
        if (merge.to_theirs.partners[at]) {
            pair_one(&merge.to_ours, at, is_identical);
            pair_one(&merge.to_ours, at, is_same_value);
        }
    }
    pair_all(&merge.to_ours, is_same_value);
    pair_all(&merge.to_ours, is_start_of);

    /* What is left on their side went or came; one of each is taken for an edit. */
    pair_all(&merge.to_theirs, is_same_kind);
    pair_all(&merge.to_theirs, is_same_property);

    for (size_t at = 0; at < before->count; at++)
        merge_known(&merge, at);
    for (size_t i = 0; i < after->count; i++)
        if (!merge.to_theirs.is_taken[i])
            merge_new(&merge, &after->items[i]);
    return merge.has_conflict;
}
