#include "codec/vcard/repair.h"

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/convert.h"
#include "codec/vcard/syntax.h"

#define BEGIN_LINE "BEGIN:VCARD"
#define END_LINE "END:VCARD"

static void repair_frame(struct vcard *card)
{
    if (!ascii_is(card->head, BEGIN_LINE "\r\n") && !ascii_is(card->head, BEGIN_LINE "\n"))
        card->head = bytes_of(BEGIN_LINE "\r\n");
    if (!ascii_is(ascii_trim(card->tail), END_LINE) || ascii_contains(card->tail, "\r\r"))
        card->tail = bytes_of(END_LINE "\r\n");
}

static bool is_at_fault(const struct vcard_property *property)
{
    return property->is_ragged || !utf8_is_clean(property->source) || vcard_has_bare_param(property) ||
           vcard_encoding_of(property) == VCARD_QUOTED_PRINTABLE;
}

/* Readers look for it directly after BEGIN. */
static void add_version(struct vcard *card)
{
    const char *end = ascii_contains(card->head, "\r") ? "\r\n" : "\n";
    card->head = bytes_of(arena_printf(card->mem, BEGIN_LINE "%sVERSION:3.0%s", end, end));
}

/* A card with nothing to name it by keeps its empty FN, which is valid. */
static void add_names(struct vcard *card)
{
    const struct vcard_property *fn = vcard_find(card, "FN");
    if (card->version == VCARD_3_0 && !vcard_find(card, "N"))
        vcard_guess_n(card, vcard_text(fn));
    if (utf8_trim(bytes_of(vcard_text(fn))).len > 0)
        return;
    const char *name = vcard_display_name(card, NAME_GIVEN_FIRST);
    if (!fn || *name)
        vcard_set_text(vcard_find_or_add(card, "FN"), name);
}

bool vcard_repair(struct arena *mem, struct bytes text, const char *spare_uid, struct repaired_vcard *out,
                  struct error *err)
{
    struct vcard *card;
    if (!vcard_parse(mem, text, &card, err))
        return false;
    if (card->version == VCARD_2_1)
        card = vcard_convert(card, VCARD_3_0);
    repair_frame(card);
    for (struct vcard_property *property = card->first; property; property = property->next)
        if (is_at_fault(property))
            vcard_rewrite(property, vcard_params(property), vcard_raw(property));
    if (!vcard_find(card, "VERSION"))
        add_version(card);
    add_names(card);
    if (spare_uid && !*vcard_uid(card))
        vcard_set_text(vcard_find_or_add(card, "UID"), spare_uid);
    struct bytes repaired = vcard_write(card);
    bool is_changed = !bytes_equal(repaired, text);
    *out = (struct repaired_vcard){ .card = card,
                                    .text = is_changed ? repaired : text,
                                    .is_changed = is_changed };
    return !is_changed || vcard_parse(mem, repaired, &out->card, err);
}
