/* What is special to a card's entry and to a phone's vCard, above all their names. three_way.c does
 * the rest. */
#include "sync/engine/merge.h"

#include <string.h>

#include "codec/sim/name.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/convert.h"
#include "sync/engine/projection.h"
#include "sync/engine/three_way.h"

static const struct {
    const char *property;
    bool may_be_cut;
} properties[FIELD_KIND_COUNT] = {
    [FIELD_NUMBER] = { "TEL" },  [FIELD_EXTRA_NUMBER] = { "TEL" }, [FIELD_NICKNAME] = { "NICKNAME", true },
    [FIELD_EMAIL] = { "EMAIL" }, [FIELD_URI] = { "IMPP" },         [FIELD_GROUP] = { "CATEGORIES", true },
    [FIELD_NOTE] = { "NOTE" },
};

/* A card's text as a vCard can carry it. */
static const char *served(struct arena *mem, const char *text)
{
    return arena_text(mem, utf8_trim(bytes_of(utf8_repair(mem, bytes_of(text)))));
}

static struct items items_of_entry(struct arena *mem, const struct entry *entry)
{
    struct items items = { 0 };
    LIST_FOR_EACH (const struct field, field, entry) {
        const char *value = served(mem, field->value);
        if (properties[field->kind].property && value[0] != '\0')
            *LIST_PUSH(mem, &items) =
                (struct item){ properties[field->kind].property, value, served(mem, field->label),
                               properties[field->kind].may_be_cut };
    }
    return items;
}

/* The name under which an entry is served. */
static const char *name_of_entry(struct arena *mem, const struct entry *entry)
{
    const char *name = served(mem, entry_value(entry, FIELD_NAME));
    for (size_t i = 0; name[0] == '\0' && i < entry->count; i++)
        name = served(mem, entry->items[i].value);
    return name[0] != '\0' || entry->count == 0 ? name : "?";
}

static void set_name(struct vcard *card, const char *name, enum name_order order)
{
    vcard_set_text(vcard_find_or_add(card, "FN"), name);
    vcard_guess_n(card, name);
    struct bytes given = bytes_of(name), family = ascii_take_until(&given, ' ');
    if (order == NAME_FAMILY_FIRST && given.len > 0) {
        vcard_set_component(vcard_find(card, "N"), VCARD_FAMILY, arena_text(card->mem, family));
        vcard_set_component(vcard_find(card, "N"), VCARD_GIVEN, arena_text(card->mem, given));
    }
}

/* Whether the card's name is what we would write for this vCard. */
static bool is_our_name(const struct vcard *card, const struct entry_change *change, const char *name)
{
    static const struct layout no_files;
    struct projection_options options = { .name_order = change->name_order };
    struct parts parts = projection_parts(card, &(struct strings){ 0 }, &no_files, &options);
    struct tagged_name ours = entry_name(card->mem, &parts.items[0].entry);
    if (change->is_further_part && strchr(name, '/'))
        ours.tag = strrchr(name, '/');
    return name_stands_for_tagged(card->mem, name, ours, change->name_size);
}

static bool merge_name(struct vcard *ours, const struct entry_change *change, enum merge_rule rule)
{
    const char *before = name_of_entry(ours->mem, change->before),
               *after = name_of_entry(ours->mem, change->after);
    if (strcmp(before, after) == 0 || after[0] == '\0')
        return false;
    bool is_new = !vcard_find(ours, "FN");
    if (!is_new && is_our_name(ours, change, after))
        return false;
    bool has_conflict = !is_new && (change->is_further_part || !is_our_name(ours, change, before));
    if (!has_conflict || rule == MERGE_THEIRS_WIN)
        set_name(ours, after, change->name_order);
    /* An entry without a name only seems renamed when its number changes. */
    return has_conflict && entry_at(change->after, FIELD_NAME, 0);
}

/* The number that the phone made the main one stays that when we next write the entry. */
static void prefer(struct vcard *card, const char *number)
{
    struct vcard_property *chosen = NULL;
    VCARD_FOR_EACH (tel, card, "TEL")
        chosen = !chosen && strcmp(projection_number(tel), number) == 0 ? tel : chosen;
    if (!chosen)
        return;
    if (projection_label(chosen)[0] == '\0' && vcard_types(chosen).count == 0)
        projection_set_label(chosen, "Mobile");
    if (strcmp(projection_number(projection_main_tel(card)), number) == 0)
        return;
    VCARD_FOR_EACH (tel, card, "TEL")
        if (tel == chosen || vcard_pref(tel) != 0)
            vcard_set_pref(tel, tel == chosen);
}

bool merge_entry(struct vcard *ours, const struct entry_change *change, enum merge_rule rule)
{
    const char *main_before = entry_value(change->before, FIELD_NUMBER);
    const char *main_after = entry_value(change->after, FIELD_NUMBER);
    const struct vcard_property *our_main = projection_main_tel(ours);
    bool is_main_ours = !our_main || strcmp(projection_number(our_main), main_before) == 0;
    struct items before = items_of_entry(ours->mem, change->before);
    struct items after = items_of_entry(ours->mem, change->after);

    bool has_conflict = merge_name(ours, change, rule);
    has_conflict |= three_way_merge(ours, &before, &after, rule);
    if (is_main_ours && !change->is_further_part && strcmp(main_before, main_after) != 0)
        prefer(ours, main_after);
    return has_conflict;
}

/* Binary values and dates are written differently in each version. */
static struct items items_in_version(struct vcard *card, enum vcard_version version)
{
    return card ? items_of_vcard(vcard_convert(card, version)) : (struct items){ 0 };
}

bool merge_vcard(struct vcard *ours, struct vcard *sent, struct vcard *returned, enum merge_rule rule)
{
    const char *full_name = vcard_raw(vcard_find(ours, "FN")), *parts = vcard_raw(vcard_find(ours, "N"));
    struct items before = items_in_version(sent, ours->version);
    struct items after = items_in_version(returned, ours->version);
    bool has_conflict = three_way_merge(ours, &before, &after, rule);

    /* Many phones have N alone, and then FN must follow it. */
    struct vcard_property *fn = vcard_find(ours, "FN");
    bool is_renamed = strcmp(parts, vcard_raw(vcard_find(ours, "N"))) != 0;
    if (fn && is_renamed && strcmp(full_name, vcard_raw(fn)) == 0)
        vcard_set_text(fn, "");
    if (vcard_text(fn)[0] == '\0' || !vcard_find(ours, "FN")) {
        const char *name = vcard_display_name(ours, NAME_GIVEN_FIRST);
        vcard_set_text(vcard_find_or_add(ours, "FN"), name);
    }
    return has_conflict;
}
