#include "sync/engine/projection.h"

#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "base/hex.h"
#include "codec/sim/name.h"
#include "codec/sim/number.h"
#include "codec/text/ascii.h"
#include "codec/text/phone.h"
#include "codec/text/utf8.h"
#include "sync/engine/merge.h"

enum {
    /* Of one property. No card has so many places, and the rest need not be reported one by one. */
    MOST_VALUES = 64,
    LONGEST_EXTENSION = 4,
};

/* The first row whose types a TEL has gives its label. */
static const struct {
    const char *label, *type, *second_type;
} labels[] = {
    { "Work fax", "WORK", "FAX" },
    { "Home fax", "HOME", "FAX" },
    { "Fax", "FAX" },
    { "Pager", "PAGER" },
    { "Mobile", "CELL" },
    { "Work", "WORK" },
    { "Home", "HOME" },
    { "Car", "CAR" },
};

const char *projection_label(const struct vcard_property *tel)
{
    const char *label = vcard_label(tel);
    if (label)
        return label;
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        if (vcard_has_type(tel, labels[i].type) &&
            (!labels[i].second_type || vcard_has_type(tel, labels[i].second_type)))
            return labels[i].label;
    return "";
}

void projection_set_label(struct vcard_property *tel, const char *label)
{
    struct strings types = { 0 };
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        if (strcasecmp(labels[i].label, label) != 0)
            continue;
        strings_add(tel->card->mem, &types, labels[i].type);
        if (labels[i].second_type)
            strings_add(tel->card->mem, &types, labels[i].second_type);
    }
    vcard_set_types(tel, &types);
    vcard_set_label(tel, types.count > 0 || label[0] == '\0' ? NULL : label);
}

/* Takes off the front of `rest` a way of saying "then dial": phones write p or w, RFC 3966 ";ext=". */
static bool take_pause(struct bytes *rest)
{
    static const char *const pauses[] = { ";ext=", "ext", "x", "p", "w", ";" };
    for (size_t i = 0; i < COUNT_OF(pauses); i++) {
        if (ascii_starts_with(*rest, pauses[i])) {
            *rest = bytes_slice(*rest, strlen(pauses[i]), rest->len);
            return true;
        }
    }
    return false;
}

/* The next character. A tel: URI has "%23" for "#", and some writers escape more. */
static bool take_character(struct bytes *rest, uint32_t *character)
{
    int escaped = ascii_starts_with(*rest, "%") ? hex_pair(bytes_slice(*rest, 1, 2)) : -1;
    if (escaped < ' ')
        return utf8_take(rest, character);
    *character = (uint32_t)escaped;
    *rest = bytes_slice(*rest, strlen("%23"), rest->len);
    return true;
}

/* "07700 900001 / 900002" must not become one number, but "030/123456" and "020 794600/12" are one. */
static bool starts_another(const struct buffer *dialled, uint32_t character, struct bytes rest)
{
    return character == '/' && phone_is_whole(buffer_bytes(dialled)) && rest.len > LONGEST_EXTENSION;
}

const char *projection_number(const struct vcard_property *tel)
{
    const char *written = vcard_number(tel);
    struct buffer dialled = { .mem = tel->card->mem };
    struct bytes rest = bytes_of(written);
    uint32_t character;
    while (rest.len > 0 && !ascii_starts_with(rest, ";phone-context=")) {
        bool is_after_country_code = dialled.len >= 2 && dialled.len <= 4 && dialled.data[0] == '+';
        if (is_after_country_code && ascii_starts_with(rest, "(0)"))
            rest = bytes_slice(rest, strlen("(0)"), rest.len);
        else if (dialled.len > 0 && take_pause(&rest))
            buffer_add_byte(&dialled, ',');
        else if (!take_character(&rest, &character) || starts_another(&dialled, character, rest))
            return written;
        else if (!phone_is_separator(character))
            utf8_add(&dialled, phone_ascii_digit(character));
    }
    const char *number = buffer_text(&dialled);
    return number_is_valid(number) && strpbrk(number, "0123456789*#?") ? number : written;
}

/* Lower is better: PREF, else CELL, else the first. */
static unsigned rank_of(const struct vcard_property *tel)
{
    enum {
        AFTER_EVERY_PREF = 101
    };
    unsigned pref = vcard_pref(tel);
    return pref ? pref : AFTER_EVERY_PREF + (unsigned)!vcard_has_type(tel, "CELL");
}

struct vcard_property *projection_main_tel(const struct vcard *card)
{
    struct vcard_property *best = NULL;
    VCARD_FOR_EACH (tel, card, "TEL")
        if (vcard_number(tel)[0] != '\0' && (!best || rank_of(tel) < rank_of(best)))
            best = tel;
    return best;
}

static struct field *want(struct arena *mem, struct entry *entry, enum field_kind kind, const char *value)
{
    size_t count = 0;
    LIST_FOR_EACH (const struct field, field, entry)
        count += field->kind == kind;
    value = arena_text(mem, utf8_trim(bytes_of(value)));
    if (value[0] == '\0' || count >= MOST_VALUES || entry_find(entry, kind, value))
        return NULL;
    return entry_add(mem, entry, kind, value);
}

static void want_each(struct arena *mem, struct entry *entry, enum field_kind kind, struct strings values)
{
    for (size_t i = 0; i < values.count; i++)
        want(mem, entry, kind, values.items[i]);
}

static void want_number(struct entry *entry, enum field_kind kind, const struct vcard_property *tel)
{
    struct field *number = want(tel->card->mem, entry, kind, projection_number(tel));
    if (number)
        number->label = projection_label(tel);
}

static bool is_dialled_uri(const char *uri)
{
    struct bytes text = bytes_of(uri);
    return ascii_starts_with(text, "sip:") || ascii_starts_with(text, "sips:") ||
           ascii_starts_with(text, "tel:");
}

/* A name that is nothing but emoji leaves nothing to write. */
static const char *name_of(const struct vcard *card, enum name_order order, const char *number)
{
    const char *name = vcard_display_name(card, order);
    if (name_clean(card->mem, name)[0] != '\0')
        return name;
    return number[0] != '\0' ? number : "?";
}

/* Everything that any slot could hold. */
static struct entry project(const struct vcard *card, const struct strings *groups, enum name_order order)
{
    struct arena *mem = card->mem;
    struct entry entry = { 0 };
    const struct vcard_property *main_tel = projection_main_tel(card);
    if (main_tel)
        want_number(&entry, FIELD_NUMBER, main_tel);
    want(mem, &entry, FIELD_NAME, name_of(card, order, entry_value(&entry, FIELD_NUMBER)));
    VCARD_FOR_EACH (tel, card, "TEL")
        want_number(&entry, FIELD_EXTRA_NUMBER, tel);
    VCARD_FOR_EACH (nickname, card, "NICKNAME")
        want_each(mem, &entry, FIELD_NICKNAME, vcard_list(nickname));
    VCARD_FOR_EACH (email, card, "EMAIL")
        if (vcard_pref(email) == 1) /* most cards have a place for one address only */
            want(mem, &entry, FIELD_EMAIL, vcard_text(email));
    VCARD_FOR_EACH (email, card, "EMAIL")
        want(mem, &entry, FIELD_EMAIL, vcard_text(email));
    VCARD_FOR_EACH (impp, card, "IMPP")
        if (is_dialled_uri(vcard_text(impp)))
            want(mem, &entry, FIELD_URI, vcard_text(impp));
    VCARD_FOR_EACH (categories, card, "CATEGORIES")
        want_each(mem, &entry, FIELD_GROUP, vcard_list(categories));
    want_each(mem, &entry, FIELD_GROUP, *groups);
    return entry;
}

struct projection_options projection_options_of(const struct book *book)
{
    return (struct projection_options){ book->family_name_first ? NAME_FAMILY_FIRST : NAME_GIVEN_FIRST,
                                        book->splits_numbers };
}

static const struct file_set *set_of_format(const struct layout *layout, enum record_format format)
{
    LIST_FOR_EACH (const struct file_set, set, &layout->sets)
        if (set->format == format)
            return set;
    return NULL;
}

/* Gives the part's name. */
static struct field *add_part(struct arena *mem, struct parts *parts, enum record_format format,
                              const char *name, enum field_kind kind, const char *value)
{
    struct part *part = LIST_PUSH(mem, parts);
    part->format = format;
    entry_add(mem, &part->entry, FIELD_NAME, name);
    entry_add(mem, &part->entry, kind, value);
    return &part->entry.items[0];
}

/* "/W" for the first work number, "/W2" for the next, and "/2" for one without a label. */
static const char *split_tag(struct arena *mem, const char *label, struct strings *taken)
{
    const char *initial =
        ascii_upper(mem, bytes_slice(bytes_of(label), 0, ascii_is_letter(label[0]) ? 1 : 0));
    const char *tag = arena_printf(mem, "/%s", initial);
    for (unsigned n = 2; tag[1] == '\0' || strings_contain(taken, tag); n++)
        tag = arena_printf(mem, "/%s%u", initial, n);
    strings_add(mem, taken, tag);
    return tag;
}

/* Moves to parts of their own the fields of `whole` that this book keeps in slots of their own. */
static struct entry split_off(struct arena *mem, const struct entry *whole, const struct layout *layout,
                              bool splits_numbers, struct parts *parts)
{
    const struct file_set *numbers = set_of_format(layout, FORMAT_NUMBER);
    const char *name = entry_value(whole, FIELD_NAME);
    splits_numbers &= numbers && !file_set_field(numbers, FIELD_EXTRA_NUMBER, 0);
    struct entry rest = { 0 };
    struct strings tags = { 0 };
    LIST_FOR_EACH (const struct field, field, whole) {
        if (field->kind == FIELD_EXTRA_NUMBER && splits_numbers && number_is_valid(field->value)) {
            const char *tag = split_tag(mem, field->label, &tags);
            add_part(mem, parts, FORMAT_NUMBER, name, FIELD_NUMBER, field->value)->label = tag;
        } else if (field->kind == FIELD_URI && set_of_format(layout, FORMAT_URI)) {
            add_part(mem, parts, FORMAT_URI, name, FIELD_URI, field->value);
        } else if (field->kind == FIELD_NOTE) {
            add_part(mem, parts, FORMAT_FREE, name, FIELD_NOTE, field->value);
        } else {
            *LIST_PUSH(mem, &rest) = *field;
        }
    }
    return rest;
}

struct parts projection_parts(const struct vcard *card, const struct strings *groups,
                              const struct layout *layout, const struct projection_options *options)
{
    struct arena *mem = card->mem;
    struct entry whole = project(card, groups, options->name_order);
    if (set_of_format(layout, FORMAT_FREE))
        VCARD_FOR_EACH (note, card, "NOTE")
            want(mem, &whole, FIELD_NOTE, vcard_text(note));
    struct parts further = { 0 }, parts = { 0 };
    struct entry main = split_off(mem, &whole, layout, options->splits_numbers, &further);
    if (further.count == 0 || entry_at(&main, FIELD_NUMBER, 0))
        *LIST_PUSH(mem, &parts) = (struct part){ FORMAT_NUMBER, main };
    LIST_FOR_EACH (const struct part, part, &further)
        *LIST_PUSH(mem, &parts) = *part;
    return parts;
}

struct vcard *projection_vcard(struct arena *mem, const struct entry *entry, const char *uid)
{
    struct vcard *card = vcard_new(mem, uid);
    merge_entry(card, &(struct entry_change){ .before = &(struct entry){ 0 }, .after = entry },
                MERGE_OURS_WIN);
    return card;
}
