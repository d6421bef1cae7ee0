/* The list of properties, and the groups that tie labels to them. */
#include <stdlib.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/syntax.h"

#define GROUP_PREFIX "item"
#define BUILT_IN_OPEN "_$!<"
#define BUILT_IN_CLOSE ">!$_"

static const char *group_key(const struct vcard_property *property)
{
    return ascii_upper(property->card->mem, bytes_of(property->group));
}

static bool is_label(const struct vcard_property *property)
{
    return strcmp(property->name, VCARD_LABEL) == 0;
}

static struct vcard_property *find_label(const struct vcard_property *property)
{
    return *property->group ? map_get(&property->card->labels, group_key(property)) : NULL;
}

void vcard_link(struct vcard *card, struct vcard_property *property)
{
    property->card = card;
    property->previous = card->last;
    *(card->last ? &card->last->next : &card->first) = property;
    card->last = property;
    if (*property->group && is_label(property))
        map_put(card->mem, &card->labels, group_key(property), property);
    if (ascii_starts_with(bytes_of(property->group), GROUP_PREFIX)) {
        size_t item = strtoul(property->group + strlen(GROUP_PREFIX), NULL, 10);
        if (item > card->last_item && item < UINT32_MAX)
            card->last_item = item;
    }
}

/* The property keeps its own links, so that a loop can go on from it. */
static void unlink_property(struct vcard_property *property)
{
    struct vcard *card = property->card;
    *(property->previous ? &property->previous->next : &card->first) = property->next;
    *(property->next ? &property->next->previous : &card->last) = property->previous;
    if (is_label(property) && find_label(property) == property)
        map_put(card->mem, &card->labels, group_key(property), NULL);
}

void vcard_move_to_end(struct vcard_property *property)
{
    unlink_property(property);
    property->next = NULL;
    vcard_link(property->card, property);
}

struct vcard *vcard_new(struct arena *mem, const char *uid)
{
    struct vcard *card = ARENA_NEW(mem, struct vcard, 1);
    *card = (struct vcard){
        .mem = mem,
        .version = VCARD_3_0,
        .head = bytes_of("BEGIN:VCARD\r\n"),
        .tail = bytes_of("END:VCARD\r\n"),
    };
    vcard_add(card, "VERSION", vcard_version_name(card->version));
    if (uid)
        vcard_add(card, "UID", uid);
    return card;
}

struct bytes vcard_write(const struct vcard *card)
{
    struct buffer out = { .mem = card->mem };
    buffer_add(&out, card->head);
    for (const struct vcard_property *property = card->first; property; property = property->next)
        buffer_add(&out, property->source);
    buffer_add(&out, card->tail);
    return (struct bytes){ (const uint8_t *)buffer_text(&out), out.len };
}

static struct vcard_property *find_from(struct vcard_property *property, const char *name)
{
    while (property && strcmp(property->name, name) != 0)
        property = property->next;
    return property;
}

struct vcard_property *vcard_find(const struct vcard *card, const char *name)
{
    return find_from(card->first, name);
}

struct vcard_property *vcard_find_next(const struct vcard_property *property)
{
    return find_from(property->next, property->name);
}

struct vcard_property *vcard_add_in_group(struct vcard *card, const char *group, const char *name)
{
    struct vcard_property *property = ARENA_NEW(card->mem, struct vcard_property, 1);
    property->group = group;
    property->name = arena_strdup(card->mem, name);
    vcard_link(card, property);
    return property;
}

struct vcard_property *vcard_add(struct vcard *card, const char *name, const char *text)
{
    struct vcard_property *property = vcard_add_in_group(card, "", name);
    vcard_set_text(property, text);
    return property;
}

struct vcard_property *vcard_find_or_add(struct vcard *card, const char *name)
{
    struct vcard_property *property = vcard_find(card, name);
    return property ? property : vcard_add(card, name, "");
}

/* Whether the label applies to something other than `property`. */
static bool is_shared(const struct vcard_property *label, const struct vcard_property *property)
{
    for (const struct vcard_property *other = label->card->first; other; other = other->next)
        if (other != label && other != property && ascii_is(bytes_of(other->group), label->group))
            return true;
    return false;
}

void vcard_remove(struct vcard_property *property)
{
    struct vcard_property *label = find_label(property);
    if (label && label != property && !is_shared(label, property))
        unlink_property(label);
    unlink_property(property);
}

const char *vcard_label(const struct vcard_property *property)
{
    const struct vcard_property *label = find_label(property);
    if (!label)
        return NULL;
    struct bytes text = utf8_trim(bytes_of(vcard_text(label)));
    size_t open = strlen(BUILT_IN_OPEN), close = strlen(BUILT_IN_CLOSE);
    if (text.len >= open + close && ascii_starts_with(text, BUILT_IN_OPEN) &&
        ascii_is(bytes_slice(text, text.len - close, close), BUILT_IN_CLOSE))
        text = bytes_slice(text, open, text.len - open - close);
    return text.len > 0 ? arena_text(property->card->mem, text) : NULL;
}

void vcard_set_label(struct vcard_property *property, const char *label)
{
    struct vcard *card = property->card;
    struct vcard_property *existing = find_label(property);
    if (!label) {
        if (existing)
            unlink_property(existing);
        return;
    }
    if (!*property->group) {
        property->group = arena_printf(card->mem, GROUP_PREFIX "%zu", ++card->last_item);
        vcard_rewrite(property, vcard_params(property), vcard_raw(property));
    }
    vcard_set_text(existing ? existing : vcard_add_in_group(card, property->group, VCARD_LABEL), label);
}
