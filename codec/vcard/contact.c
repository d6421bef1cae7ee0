#include "codec/vcard/contact.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

#define UUID_URN "urn:uuid:"

/* Apple's parameter for a date whose year only fills the place. */
#define OMIT_YEAR "X-APPLE-OMIT-YEAR"

enum {
    NAME_WORDS = 3
};

static const enum vcard_name_part name_orders[][NAME_WORDS] = {
    [NAME_GIVEN_FIRST] = { VCARD_GIVEN, VCARD_ADDITIONAL, VCARD_FAMILY },
    [NAME_FAMILY_FIRST] = { VCARD_FAMILY, VCARD_GIVEN, VCARD_ADDITIONAL },
};

static const char *const anniversary_names[] = { "ANNIVERSARY", "X-ANNIVERSARY", "X-MS-ANNIVERSARY",
                                                 "X-EVOLUTION-ANNIVERSARY", NULL };

/* As 4.0 has them, then as Apple wrote them into 3.0. */
static const char *const kind_names[] = { "KIND", "X-ADDRESSBOOKSERVER-KIND" };
static const char *const member_names[] = { "MEMBER", "X-ADDRESSBOOKSERVER-MEMBER" };

static const char *one_line(struct arena *mem, const char *text)
{
    char *line = arena_text(mem, utf8_trim(bytes_of(text)));
    for (char *at = line; (at = strpbrk(at, "\t\n"));)
        *at = ' ';
    return line;
}

static const char *without_prefix(const char *text, const char *prefix)
{
    return ascii_starts_with(bytes_of(text), prefix) ? text + strlen(prefix) : text;
}

static const char *name_part(const struct vcard *card, enum vcard_name_part part)
{
    return one_line(card->mem, vcard_component(vcard_find(card, "N"), part));
}

static const char *name_from_n(const struct vcard *card, enum name_order order)
{
    struct strings words = { 0 };
    for (size_t i = 0; i < NAME_WORDS; i++) {
        const char *word = name_part(card, name_orders[order][i]);
        if (*word)
            strings_add(card->mem, &words, word);
    }
    return strings_join(card->mem, &words, " ");
}

/* Chinese characters, kana or Hangul. */
static bool is_east_asian(const char *word)
{
    struct bytes rest = bytes_of(word);
    uint32_t first;
    return utf8_take(&rest, &first) &&
           ((first >= 0x3040 && first <= 0x9FFF) || (first >= 0xAC00 && first <= 0xD7AF));
}

/* East Asian names have one order only, and no space. */
static const char *name_without_fn(const struct vcard *card, enum name_order order)
{
    const char *family = name_part(card, VCARD_FAMILY), *given = name_part(card, VCARD_GIVEN);
    if (is_east_asian(family) && is_east_asian(given))
        return arena_printf(card->mem, "%s%s%s", family, name_part(card, VCARD_ADDITIONAL), given);
    return name_from_n(card, order);
}

static const char *first_component(const struct vcard_property *property)
{
    return vcard_component(property, 0);
}

/* What stands in for a missing name, best first. */
static const struct {
    const char *name;
    const char *(*read)(const struct vcard_property *property);
} stand_ins[] = {
    { "ORG", first_component },
    { "NICKNAME", vcard_text },
    { "TEL", vcard_number },
    { "EMAIL", vcard_text },
};

const char *vcard_display_name(const struct vcard *card, enum name_order order)
{
    if (order == NAME_FAMILY_FIRST && *name_part(card, VCARD_FAMILY) && *name_part(card, VCARD_GIVEN))
        return name_from_n(card, order);
    const char *name = one_line(card->mem, vcard_text(vcard_find(card, "FN")));
    if (!*name)
        name = name_without_fn(card, order);
    for (size_t i = 0; i < COUNT_OF(stand_ins) && !*name; i++)
        for (const struct vcard_property *at = vcard_find(card, stand_ins[i].name); at && !*name;
             at = vcard_find_next(at))
            name = one_line(card->mem, stand_ins[i].read(at));
    return name;
}

void vcard_guess_n(struct vcard *card, const char *name)
{
    name = one_line(card->mem, name);
    const char *parts[VCARD_NAME_PARTS] = { "", name, "", "", "" };
    const char *comma = strchr(name, ','), *cut = comma ? comma : strrchr(name, ' ');
    if (cut) {
        parts[comma ? VCARD_FAMILY : VCARD_GIVEN] =
            one_line(card->mem, arena_printf(card->mem, "%.*s", (int)(cut - name), name));
        parts[comma ? VCARD_GIVEN : VCARD_FAMILY] = one_line(card->mem, cut + 1);
    }
    vcard_set_components(vcard_find_or_add(card, "N"),
                         &(struct strings){ .items = parts, .count = COUNT_OF(parts) });
}

const char *vcard_uid(const struct vcard *card)
{
    return one_line(card->mem, vcard_text(vcard_find(card, "UID")));
}

const char *vcard_bare_uid(const char *uid)
{
    return without_prefix(uid, UUID_URN);
}

const char *vcard_number(const struct vcard_property *tel)
{
    return tel ? without_prefix(one_line(tel->card->mem, vcard_text(tel)), "tel:") : "";
}

bool vcard_date(const struct vcard_property *property, struct date *date)
{
    if (!property || !date_parse(bytes_of(vcard_text(property)), date))
        return false;
    if (date->year == DATE_PLACEHOLDER_YEAR || vcard_param(property, OMIT_YEAR))
        date->year = 0;
    return true;
}

/* Only 4.0 has a form for a date without a year; earlier versions get Apple's. */
void vcard_set_date(struct vcard_property *property, struct date date)
{
    struct vcard *card = property->card;
    bool needs_placeholder = date.year == 0 && card->version != VCARD_4_0;
    if (needs_placeholder)
        date.year = DATE_PLACEHOLDER_YEAR;
    vcard_set_raw(property,
                  date_format(card->mem, date, card->version == VCARD_3_0 ? DATE_EXTENDED : DATE_BASIC));
    vcard_set_param(property, "VALUE", NULL);
    vcard_set_param(property, OMIT_YEAR, needs_placeholder ? arena_printf(card->mem, "%d", date.year) : NULL);
}

struct vcard_property *vcard_find_anniversary(const struct vcard *card)
{
    for (struct vcard_property *property = card->first; property; property = property->next) {
        bool is_labelled = strcmp(property->name, "X-ABDATE") == 0 &&
                           ascii_is(bytes_of(vcard_label(property)), "Anniversary");
        if (is_labelled || ascii_is_among(property->name, anniversary_names))
            return property;
    }
    return NULL;
}

bool vcard_is_group(const struct vcard *card)
{
    for (size_t i = 0; i < COUNT_OF(kind_names); i++)
        if (ascii_is(ascii_trim(bytes_of(vcard_text(vcard_find(card, kind_names[i])))), "group"))
            return true;
    return false;
}

struct strings vcard_members(const struct vcard *card)
{
    struct strings members = { 0 };
    for (size_t i = 0; i < COUNT_OF(member_names); i++)
        VCARD_FOR_EACH (member, card, member_names[i])
            strings_add(card->mem, &members, vcard_bare_uid(one_line(card->mem, vcard_text(member))));
    return members;
}

void vcard_set_members(struct vcard *card, const struct strings *uids)
{
    size_t form = card->version == VCARD_4_0 ? 0 : 1;
    if (!vcard_is_group(card))
        vcard_set_text(vcard_find_or_add(card, kind_names[form]), "group");
    for (size_t i = 0; i < COUNT_OF(member_names); i++)
        VCARD_FOR_EACH (member, card, member_names[i])
            vcard_remove(member);
    LIST_FOR_EACH (const char *, uid, uids) {
        const char *uri = strchr(*uid, ':') ? *uid : arena_printf(card->mem, UUID_URN "%s", *uid);
        vcard_set_raw(vcard_add(card, member_names[form], ""), uri);
    }
}
