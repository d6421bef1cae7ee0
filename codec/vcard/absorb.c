#include "codec/vcard/absorb.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/convert.h"
#include "codec/vcard/syntax.h"

/* About the vCard and not the person; a label comes along with its property. */
static const char *const never_taken[] = { "VERSION", "UID",       "PRODID",  "REV", "FN",
                                           "N",       VCARD_LABEL, "X-ABUID", NULL };
static const char *const single[] = {
    "BDAY", "ANNIVERSARY", "X-ANNIVERSARY", "GENDER", "PHOTO", "KIND", NULL
};
static const char *const lists[] = { "NICKNAME", "CATEGORIES", NULL };

static const char *number_key(struct arena *mem, const char *number)
{
    struct buffer key = { .mem = mem };
    for (const char *at = number; *at; at++) {
        if (number[0] == '+' && strncmp(at, "(0)", 3) == 0)
            at += 2;
        else if (!strchr(" -./()", *at))
            buffer_add_byte(&key, (uint8_t)*at);
    }
    return buffer_text(&key);
}

const char *vcard_value_key(const struct vcard_property *property)
{
    struct arena *mem = property->card->mem;
    if (strcmp(property->name, "TEL") == 0)
        return number_key(mem, utf8_fold(mem, vcard_number(property)));
    struct bytes text = utf8_trim(bytes_of(vcard_text(property)));
    while (text.len > 0 && text.data[text.len - 1] == ';') /* empty components */
        text.len--;
    return utf8_fold(mem, arena_text(mem, text));
}

/* What a card has so far, as "NAME:value". */
struct inventory {
    struct arena *mem;
    struct map known;
};

/* Notes a value, and tells whether it is news. */
static bool note(struct inventory *inventory, const char *name, const char *key)
{
    char *entry = arena_printf(inventory->mem, "%s:%s", name, ascii_is_among(name, single) ? "" : key);
    if (!*key || map_get(&inventory->known, entry))
        return false;
    map_put(inventory->mem, &inventory->known, entry, entry);
    return true;
}

static struct strings note_list(struct inventory *inventory, const struct vcard_property *property)
{
    struct strings values = vcard_list(property), news = { 0 };
    LIST_FOR_EACH (const char *, value, &values)
        if (note(inventory, property->name, utf8_fold(inventory->mem, *value)))
            strings_add(inventory->mem, &news, *value);
    return news;
}

static void copy_property(struct vcard *card, const struct vcard_property *from)
{
    struct vcard_property *copy = vcard_add_in_group(card, "", from->name);
    struct vcard_params params = vcard_params(from);
    /* The number that a card shows must not change because another was learnt. */
    vcard_params_set_pref(card, &params, false);
    vcard_rewrite(copy, params, vcard_raw(from));
    vcard_set_label(copy, vcard_label(from));
}

bool vcard_absorb(struct vcard *kept, struct vcard *other)
{
    struct inventory inventory = { .mem = kept->mem };
    const struct vcard_property *old_last = kept->last;
    for (const struct vcard_property *own = kept->first; own; own = own->next) {
        if (ascii_is_among(own->name, lists))
            note_list(&inventory, own);
        else
            note(&inventory, own->name, vcard_value_key(own));
    }
    for (const struct vcard_property *from = vcard_convert(other, kept->version)->first; from;
         from = from->next) {
        if (ascii_is_among(from->name, lists)) {
            struct strings news = note_list(&inventory, from);
            if (news.count > 0)
                vcard_set_list(vcard_add(kept, from->name, ""), &news);
        } else if (!ascii_is_among(from->name, never_taken) &&
                   note(&inventory, from->name, vcard_value_key(from))) {
            copy_property(kept, from);
        }
    }
    return kept->last != old_last;
}
