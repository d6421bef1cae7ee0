#include "sync/handset/fit.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/convert.h"
#include "codec/vcard/sift.h"

static const char *const with_components[] = { "N", "ADR", "ORG", NULL };
static const char *const with_text[] = { "FN", "NICKNAME", "TITLE", "ROLE", "NOTE", "LABEL", NULL };
static const char *const indispensable[] = { "VERSION", "N", NULL };

bool handset_has_components(const struct vcard_property *property)
{
    return ascii_is_among(property->name, with_components);
}

bool handset_may_cut(const struct vcard_property *property)
{
    return handset_has_components(property) || ascii_is_among(property->name, with_text);
}

const struct handset_property *handset_declares(const struct handset_limits *limits, const char *name)
{
    const struct handset_property *any_extension = NULL;
    LIST_FOR_EACH (const struct handset_property, declared, &limits->properties) {
        if (ascii_is(bytes_of(name), declared->name))
            return declared;
        if (strcmp(declared->name, "X-*") == 0)
            any_extension = declared;
    }
    return ascii_starts_with(bytes_of(name), "X-") ? any_extension : NULL;
}

static bool is_filled(struct vcard_property *property, const void *self)
{
    (void)self;
    const char *raw = vcard_raw(property);
    return raw[strspn(raw, "; ")] != '\0';
}

void handset_drop_empty(struct vcard *card)
{
    vcard_sift(card, is_filled, NULL);
}

static const char *cut_text(struct arena *mem, const char *text, size_t max_len)
{
    return arena_text(mem, utf8_prefix(bytes_of(text), max_len));
}

static void cut(struct vcard_property *property, size_t max_len)
{
    struct arena *mem = property->card->mem;
    if (!handset_has_components(property)) {
        vcard_set_text(property, cut_text(mem, vcard_text(property), max_len));
        return;
    }
    struct strings components = vcard_components(property);
    LIST_FOR_EACH (const char *, component, &components)
        *component = cut_text(mem, *component, max_len);
    vcard_set_components(property, &components);
}

/* Cuts the property to its limit, and gives whether the handset can then hold it. */
static bool make_fit(struct vcard_property *property, const void *self)
{
    const struct handset_limits *limits = self;
    const struct handset_property *declared = handset_declares(limits, property->name);
    if (!declared)
        return limits->properties.count == 0 || ascii_is_among(property->name, indispensable);
    if (declared->max_len == 0 || strlen(vcard_text(property)) <= declared->max_len)
        return true;
    if (handset_may_cut(property)) {
        cut(property, declared->max_len);
        return true;
    }
    /* Handsets that allow a date eight characters mean its basic form. */
    const char *text = vcard_text(property);
    if (strcmp(property->name, "BDAY") == 0 && strlen(text) == strlen("YYYY-MM-DD") && text[4] == '-') {
        vcard_set_raw(property, arena_printf(property->card->mem, "%.4s%.2s%.2s", text, text + 5, text + 8));
        return true;
    }
    return ascii_is_among(property->name, indispensable);
}

/* The preferred one stays, wherever it stands. */
static void limit_count(struct vcard *card, const char *name, size_t room)
{
    const struct vcard_property *preferred = vcard_find(card, name);
    while (preferred && vcard_pref(preferred) != 1)
        preferred = vcard_find_next(preferred);
    room -= preferred != NULL;
    VCARD_FOR_EACH (property, card, name) {
        if (property == preferred)
            continue;
        if (room > 0)
            room--;
        else
            vcard_remove(property);
    }
}

/* Half of the limit, since each may have a label. */
static void limit_properties(struct vcard *card)
{
    size_t count = 0;
    for (struct vcard_property *property = card->first; property; property = property->next)
        if (!ascii_is_among(property->name, indispensable) && strcmp(property->name, "X-ABLABEL") != 0 &&
            ++count > HANDSET_MAX_PROPERTIES / 2)
            vcard_remove(property);
}

/* Leaves off the longest properties until the card is small enough. */
static void limit_size(struct vcard *card, size_t max_size)
{
    for (size_t size = vcard_write(card).len; size > max_size;) {
        struct vcard_property *longest = NULL;
        for (struct vcard_property *property = card->first; property; property = property->next)
            if (!ascii_is_among(property->name, indispensable) &&
                (!longest || property->source.len >= longest->source.len))
                longest = property;
        if (!longest)
            return;
        size -= longest->source.len;
        vcard_remove(longest);
    }
}

static void type_emails(struct vcard *card)
{
    VCARD_FOR_EACH (email, card, "EMAIL") {
        struct strings types = vcard_types(email);
        if (!strings_contain(&types, "INTERNET"))
            strings_add(card->mem, &types, "INTERNET");
        vcard_set_types(email, &types);
    }
}

struct vcard *handset_fit(struct vcard *card, const struct handset_limits *limits)
{
    const char *name = vcard_display_name(card, NAME_GIVEN_FIRST);
    card = vcard_convert(card, limits->version);
    handset_drop_empty(card);
    if (limits->version == VCARD_2_1) /* a phone may not know "item1.TEL" for a number */
        vcard_ungroup(card);
    if (!vcard_find(card, "N")) /* many handsets read no other name */
        vcard_guess_n(card, name);
    vcard_sift(card, make_fit, limits);
    limit_properties(card);
    LIST_FOR_EACH (const struct handset_property, declared, &limits->properties)
        if (declared->max_count > 0)
            limit_count(card, declared->name, declared->max_count);
    if (limits->needs_internet_type)
        type_emails(card);
    if (limits->max_size > 0)
        limit_size(card, limits->max_size);
    return card;
}
