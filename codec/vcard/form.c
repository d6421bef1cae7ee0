#include "codec/vcard/form.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"

enum {
    STREET_COMPONENT = 2 /* of ADR; the other parts of an address follow it */
};

const struct form_field_info form_fields[FORM_FIELDS] = {
    [FORM_NAME] = { "name", FORM_TEXT, "FN" },
    [FORM_PREFIX] = { "prefix", FORM_TEXT, "N", true, VCARD_PREFIX },
    [FORM_GIVEN_NAME] = { "given_name", FORM_TEXT, "N", true, VCARD_GIVEN },
    [FORM_ADDITIONAL_NAME] = { "additional_name", FORM_TEXT, "N", true, VCARD_ADDITIONAL },
    [FORM_FAMILY_NAME] = { "family_name", FORM_TEXT, "N", true, VCARD_FAMILY },
    [FORM_SUFFIX] = { "suffix", FORM_TEXT, "N", true, VCARD_SUFFIX },
    [FORM_NICKNAMES] = { "nicknames", FORM_WORDS, "NICKNAME" },
    [FORM_NUMBERS] = { "numbers", FORM_LABELLED, "TEL" },
    [FORM_EMAILS] = { "emails", FORM_LABELLED, "EMAIL" },
    [FORM_URIS] = { "uris", FORM_LABELLED, "IMPP" },
    [FORM_GROUPS] = { "groups", FORM_WORDS, "CATEGORIES" },
    [FORM_ORGANIZATION] = { "organization", FORM_TEXT, "ORG", true, 0 },
    [FORM_DEPARTMENT] = { "department", FORM_TEXT, "ORG", true, 1 },
    [FORM_TITLE] = { "title", FORM_TEXT, "TITLE" },
    [FORM_ADDRESSES] = { "addresses", FORM_ADDRESS, "ADR" },
    [FORM_URLS] = { "urls", FORM_LABELLED, "URL" },
    [FORM_BIRTHDAY] = { "birthday", FORM_DATE, "BDAY" },
    [FORM_ANNIVERSARY] = { "anniversary", FORM_DATE, "X-ANNIVERSARY" },
    [FORM_NOTE] = { "note", FORM_TEXT, "NOTE" },
    [FORM_MEMBERS] = { "members", FORM_WORDS, "MEMBER" },
};

/* Types that clients translate and show; and those that say nothing, being the default. */
static const char *const standard_types[] = { "HOME",  "WORK", "CELL", "FAX",   "PAGER", "MAIN",
                                              "OTHER", "CAR",  "TEXT", "VIDEO", NULL };
static const char *const silent_types[] = { "VOICE", "INTERNET", NULL };

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* Editors and spreadsheets trim what they are given, which is no reason to rewrite it. */
static bool is_same(const char *a, const char *b)
{
    return bytes_equal(utf8_trim(bytes_of(a)), utf8_trim(bytes_of(b)));
}

static bool has_same_value(const struct form_item *a, const struct form_item *b)
{
    for (size_t i = 0; i < FORM_ADDRESS_PARTS; i++)
        if (!is_same(a->parts[i], b->parts[i]))
            return false;
    return is_same(a->value, b->value);
}

static bool is_empty(const struct form_item *item)
{
    return has_same_value(item, &(struct form_item){ 0 });
}

void form_add(struct arena *mem, struct form *form, enum form_field field, struct form_item item)
{
    form->is_given[field] = true;
    if (!is_empty(&item))
        *LIST_PUSH(mem, &form->fields[field]) = item;
}

const char *form_text(const struct form *form, enum form_field field)
{
    return form->fields[field].count > 0 ? or_empty(form->fields[field].items[0].value) : "";
}

static struct vcard_property *find_single(const struct vcard *card, enum form_field field)
{
    return field == FORM_ANNIVERSARY ? vcard_find_anniversary(card)
                                     : vcard_find(card, form_fields[field].property);
}

static const char *read_single(const struct vcard *card, enum form_field field)
{
    const struct form_field_info *info = &form_fields[field];
    const struct vcard_property *property = find_single(card, field);
    struct date date;
    if (info->kind == FORM_DATE && vcard_date(property, &date))
        return date_format(card->mem, date, DATE_EXTENDED);
    return info->is_component ? vcard_component(property, info->component) : vcard_text(property);
}

static struct strings read_words(const struct vcard *card, enum form_field field)
{
    if (field == FORM_MEMBERS)
        return vcard_members(card);
    struct strings words = { 0 };
    VCARD_FOR_EACH (property, card, form_fields[field].property) {
        struct strings values = vcard_list(property);
        LIST_FOR_EACH (const char *, value, &values)
            strings_add(card->mem, &words, *value);
    }
    return words;
}

static const char *read_label(const struct vcard_property *property)
{
    const char *label = vcard_label(property);
    if (label)
        return label;
    struct arena *mem = property->card->mem;
    struct strings types = vcard_types(property), words = { 0 };
    LIST_FOR_EACH (const char *, type, &types)
        if (!ascii_is_among(*type, silent_types))
            strings_add(mem, &words, ascii_lower(mem, bytes_of(*type)));
    return strings_join(mem, &words, " ");
}

static struct form_item read_item(const struct vcard_property *property, enum form_field field)
{
    struct form_item item = { .value = "",
                              .label = read_label(property),
                              .is_preferred = vcard_pref(property) == 1 };
    for (size_t i = 0; i < FORM_ADDRESS_PARTS; i++)
        item.parts[i] = field == FORM_ADDRESSES ? vcard_component(property, STREET_COMPONENT + i) : "";
    if (field != FORM_ADDRESSES)
        item.value = field == FORM_NUMBERS ? vcard_number(property) : vcard_text(property);
    return item;
}

static void read_field(const struct vcard *card, enum form_field field, struct form *form)
{
    struct strings words;
    switch (form_fields[field].kind) {
    case FORM_TEXT:
    case FORM_DATE:
        form_add(card->mem, form, field, (struct form_item){ .value = read_single(card, field) });
        break;
    case FORM_WORDS:
        words = read_words(card, field);
        LIST_FOR_EACH (const char *, word, &words)
            form_add(card->mem, form, field, (struct form_item){ .value = *word });
        break;
    case FORM_LABELLED:
    case FORM_ADDRESS:
        VCARD_FOR_EACH (property, card, form_fields[field].property)
            form_add(card->mem, form, field, read_item(property, field));
        break;
    }
}

struct form form_read(const struct vcard *card)
{
    struct form form = { 0 };
    for (enum form_field field = 0; field < FORM_FIELDS; field++) {
        form.is_given[field] = field != FORM_MEMBERS || vcard_is_group(card);
        if (form.is_given[field])
            read_field(card, field, &form);
    }
    return form;
}

static void apply_single(struct vcard *card, enum form_field field, const char *text)
{
    if (is_same(text, read_single(card, field)))
        return;
    const struct form_field_info *info = &form_fields[field];
    struct vcard_property *property = find_single(card, field);
    if (!property)
        property = vcard_add(
            card, field == FORM_ANNIVERSARY && card->version == VCARD_4_0 ? "ANNIVERSARY" : info->property,
            "");
    struct date date;
    if (info->is_component)
        vcard_set_component(property, info->component, text);
    else if (info->kind == FORM_DATE && date_parse(bytes_of(text), &date))
        vcard_set_date(property, date);
    else
        vcard_set_text(property, text);
    const char *left = vcard_raw(property);
    if (field > FORM_SUFFIX && !left[strspn(left, ";")]) /* FN and N have to stay */
        vcard_remove(property);
}

static void apply_words(struct vcard *card, enum form_field field, const struct form_items *items)
{
    struct strings before = read_words(card, field), words = { 0 };
    LIST_FOR_EACH (const struct form_item, item, items)
        strings_add(card->mem, &words, item->value);
    bool is_changed = !is_same(strings_join(card->mem, &before, "\n"), strings_join(card->mem, &words, "\n"));
    if (field == FORM_MEMBERS) {
        if (is_changed || !vcard_is_group(card))
            vcard_set_members(card, &words);
    } else if (is_changed) {
        VCARD_FOR_EACH (property, card, form_fields[field].property)
            vcard_remove(property);
        if (words.count > 0)
            vcard_set_list(vcard_add(card, form_fields[field].property, ""), &words);
    }
}

static void apply_label(struct vcard_property *property, const char *label)
{
    struct arena *mem = property->card->mem;
    struct strings types = { 0 };
    bool is_standard = true;
    for (struct bytes rest = bytes_of(label); rest.len > 0 && is_standard;) {
        struct bytes word = ascii_take_until(&rest, ' ');
        const char *type = ascii_is(word, "mobile") ? "CELL" : ascii_upper(mem, word);
        is_standard = ascii_is_among(type, standard_types);
        strings_add(mem, &types, type);
    }
    vcard_set_types(property, is_standard ? &types : &(struct strings){ 0 });
    vcard_set_label(property, is_standard ? NULL : label);
}

static void apply_value(struct vcard_property *property, enum form_field field, const struct form_item *item)
{
    if (field == FORM_ADDRESSES) {
        for (size_t i = 0; i < FORM_ADDRESS_PARTS; i++)
            vcard_set_component(property, STREET_COMPONENT + i, or_empty(item->parts[i]));
    } else if ((field == FORM_URIS || field == FORM_URLS) && !strchr(item->value, '\\')) {
        vcard_set_raw(property, item->value);
    } else {
        vcard_set_text(property, item->value);
        vcard_set_param(property, "VALUE", NULL); /* a number may have been a URI */
    }
}

/* A property of the card, and what the form saw in it. */
struct holder {
    struct vcard_property *property;
    struct form_item item;
    bool is_taken;
};

struct holders LIST_OF(struct holder);

/* The first free holder with the item's value or, failing `needs_value`, its label. */
static struct holder *take_holder(const struct holders *holders, const struct form_item *item,
                                  bool needs_value)
{
    LIST_FOR_EACH (struct holder, holder, holders) {
        if (!holder->is_taken &&
            (needs_value ? has_same_value(&holder->item, item) : is_same(holder->item.label, item->label))) {
            holder->is_taken = true;
            return holder;
        }
    }
    return NULL;
}

static void apply_item(const struct holder *holder, enum form_field field, const struct form_item *item)
{
    if (!has_same_value(&holder->item, item))
        apply_value(holder->property, field, item);
    if (!is_same(holder->item.label, item->label))
        apply_label(holder->property, item->label);
    if (holder->item.is_preferred != item->is_preferred)
        vcard_set_pref(holder->property, item->is_preferred);
}

static struct holders find_holders(const struct vcard *card, enum form_field field)
{
    struct holders holders = { 0 };
    VCARD_FOR_EACH (property, card, form_fields[field].property) {
        struct holder holder = { property, read_item(property, field) };
        if (!is_empty(&holder.item))
            *LIST_PUSH(card->mem, &holders) = holder;
    }
    return holders;
}

/* An item stays in its property, with parameters that the form does not show, if its value or label does. */
static void apply_items(struct vcard *card, enum form_field field, const struct form_items *items)
{
    struct holders holders = find_holders(card, field);
    struct holder **chosen = ARENA_NEW(card->mem, struct holder *, items->count);
    for (size_t i = 0; i < items->count; i++)
        chosen[i] = take_holder(&holders, &items->items[i], true);
    bool is_in_order = true;
    for (size_t i = 0; i < items->count; i++) {
        if (!chosen[i])
            chosen[i] = take_holder(&holders, &items->items[i], false);
        is_in_order = is_in_order && chosen[i] && (i == 0 || chosen[i - 1] < chosen[i]);
        struct holder holder =
            chosen[i] ? *chosen[i] : (struct holder){ vcard_add(card, form_fields[field].property, "") };
        if (!is_in_order)
            vcard_move_to_end(holder.property);
        apply_item(&holder, field, &items->items[i]);
    }
    LIST_FOR_EACH (const struct holder, holder, &holders)
        if (!holder->is_taken)
            vcard_remove(holder->property);
}

static void apply_field(struct vcard *card, enum form_field field, const struct form *form)
{
    switch (form_fields[field].kind) {
    case FORM_TEXT:
    case FORM_DATE:
        apply_single(card, field, form_text(form, field));
        break;
    case FORM_WORDS:
        apply_words(card, field, &form->fields[field]);
        break;
    case FORM_LABELLED:
    case FORM_ADDRESS:
        apply_items(card, field, &form->fields[field]);
        break;
    }
}

void form_apply(const struct form *form, struct vcard *card)
{
    const char *old_fn = read_single(card, FORM_NAME), *old_n = vcard_raw(vcard_find(card, "N"));
    bool were_alike = strstr(old_fn, read_single(card, FORM_GIVEN_NAME)) &&
                      strstr(old_fn, read_single(card, FORM_FAMILY_NAME));
    for (enum form_field field = 0; field < FORM_FIELDS; field++)
        if (form->is_given[field])
            apply_field(card, field, form);
    const char *fn = read_single(card, FORM_NAME);
    bool is_fn_changed = !is_same(fn, old_fn),
         is_n_changed = !is_same(vcard_raw(vcard_find(card, "N")), old_n);
    if (were_alike && is_fn_changed && !is_n_changed)
        vcard_guess_n(card, fn);
    if (!*fn || (were_alike && is_n_changed && !is_fn_changed)) {
        apply_single(card, FORM_NAME, "");
        apply_single(card, FORM_NAME, vcard_display_name(card, NAME_GIVEN_FIRST));
    }
}
