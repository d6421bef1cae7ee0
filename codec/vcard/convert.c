/* The differences are those of RFC 2426 section 5 and RFC 6350 appendix A. */
#include "codec/vcard/convert.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/syntax.h"

/* A property on its way into the other card. */
struct draft {
    struct arena *mem;
    const struct vcard_property *from;
    enum vcard_version version;
    struct vcard_params params;
    const char *raw; /* set by a step that settles the value; otherwise it is carried over */
};

enum shape {
    SHAPE_TEXT,
    SHAPE_LIST,
    SHAPE_COMPONENTS,
    SHAPE_DATE,
    SHAPE_URI, /* or anything else that is not escaped */
};

static void drop_value_kind(struct draft *draft)
{
    vcard_params_drop(&draft->params, "VALUE", NULL);
}

static void convert_tel(struct draft *draft)
{
    if (draft->version == VCARD_4_0 || !ascii_starts_with(bytes_of(vcard_raw(draft->from)), "tel:"))
        return;
    drop_value_kind(draft);
    draft->raw = vcard_number(draft->from);
}

/* 4.0 embeds media as a data: URI, where earlier versions give the subtype as a TYPE. */
static void convert_to_data_uri(struct draft *draft)
{
    const char *name = draft->from->name, *subtype = vcard_param(draft->from, "TYPE");
    const char *data = vcard_raw(draft->from);
    const char *type = strcmp(name, "SOUND") == 0 ? "audio"
                       : strcmp(name, "KEY") == 0 ? "application"
                                                  : "image";
    if (!subtype)
        subtype = strncmp(data, "/9j/", 4) == 0 ? "image/jpeg" : "application/octet-stream";
    const char *media_type =
        strchr(subtype, '/') ? subtype : arena_printf(draft->mem, "%s/%s", type, subtype);
    draft->raw =
        arena_printf(draft->mem, "data:%s;base64,%s", ascii_lower(draft->mem, bytes_of(media_type)), data);
    vcard_params_drop(&draft->params, "TYPE", NULL);
    vcard_params_drop(&draft->params, "ENCODING", NULL);
    drop_value_kind(draft);
}

static void convert_from_data_uri(struct draft *draft)
{
    struct bytes data = bytes_of(vcard_text(draft->from)), header = ascii_take_until(&data, ',');
    if (!ascii_starts_with(header, "data:") || !ascii_contains(header, ";base64"))
        return;
    struct bytes subtype = ascii_take_until(&header, ';');
    ascii_take_until(&subtype, '/');
    drop_value_kind(draft);
    vcard_params_drop(&draft->params, "MEDIATYPE", NULL);
    if (subtype.len > 0)
        vcard_params_add(draft->mem, &draft->params, "TYPE", ascii_upper(draft->mem, subtype));
    vcard_params_add(draft->mem, &draft->params, "ENCODING", "b");
    draft->raw = arena_text(draft->mem, data);
}

static void convert_media(struct draft *draft)
{
    if (vcard_encoding_of(draft->from) == VCARD_BASE64) {
        if (draft->version == VCARD_4_0)
            convert_to_data_uri(draft);
        else
            draft->raw = vcard_raw(draft->from);
    } else if (strstr(vcard_text(draft->from), "://") && !ascii_starts_with(draft->from->value, "data:")) {
        drop_value_kind(draft);
        if (draft->version != VCARD_4_0)
            vcard_params_add(draft->mem, &draft->params, "VALUE",
                             draft->version == VCARD_2_1 ? "URL" : "uri");
    } else if (draft->version != VCARD_4_0) {
        convert_from_data_uri(draft);
    }
}

static void convert_geo(struct draft *draft)
{
    struct bytes rest = bytes_of(vcard_text(draft->from));
    if (ascii_starts_with(rest, "geo:"))
        ascii_take_until(&rest, ':');
    const char *latitude =
        arena_text(draft->mem, ascii_take_until(&rest, ascii_contains(rest, ",") ? ',' : ';'));
    if (rest.len > 0)
        draft->raw = arena_printf(draft->mem, "%s%s%c%s", draft->version == VCARD_4_0 ? "geo:" : "", latitude,
                                  draft->version == VCARD_3_0 ? ';' : ',', arena_text(draft->mem, rest));
}

/* Any property that is not listed is text, and keeps its name. */
static const struct rule {
    const char *name;     /* in 4.0 */
    const char *old_name; /* before 4.0, if it differs */
    enum shape shape;
    void (*convert)(struct draft *draft);
} rules[] = {
    { .name = "N", .shape = SHAPE_COMPONENTS },
    { .name = "ADR", .shape = SHAPE_COMPONENTS },
    { .name = "ORG", .shape = SHAPE_COMPONENTS },
    { .name = "GENDER", .shape = SHAPE_COMPONENTS },
    { .name = "X-ANDROID-CUSTOM", .shape = SHAPE_COMPONENTS },
    { .name = "NICKNAME", .shape = SHAPE_LIST },
    { .name = "CATEGORIES", .shape = SHAPE_LIST },
    { .name = "URL", .shape = SHAPE_URI },
    { .name = "IMPP", .shape = SHAPE_URI },
    { .name = "TEL", .shape = SHAPE_URI, .convert = convert_tel },
    { .name = "GEO", .shape = SHAPE_URI, .convert = convert_geo },
    { .name = "PHOTO", .shape = SHAPE_URI, .convert = convert_media },
    { .name = "LOGO", .shape = SHAPE_URI, .convert = convert_media },
    { .name = "SOUND", .shape = SHAPE_URI, .convert = convert_media },
    { .name = "KEY", .shape = SHAPE_URI, .convert = convert_media },
    { .name = "BDAY", .shape = SHAPE_DATE },
    { .name = "ANNIVERSARY", .old_name = "X-ANNIVERSARY", .shape = SHAPE_DATE },
    { .name = "KIND", .old_name = "X-ADDRESSBOOKSERVER-KIND" },
    { .name = "MEMBER", .old_name = "X-ADDRESSBOOKSERVER-MEMBER", .shape = SHAPE_URI },
};

static struct rule find_rule(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        if (strcmp(name, rules[i].name) == 0 || (rules[i].old_name && strcmp(name, rules[i].old_name) == 0))
            return rules[i];
    return (struct rule){ .name = name };
}

static void carry_value(struct vcard_property *to, const struct vcard_property *from, enum shape shape)
{
    struct strings parts;
    struct date date;
    switch (shape) {
    case SHAPE_DATE: /* one with a time of day stays as it is */
        if (vcard_date(from, &date) && !strchr(vcard_raw(from), 'T'))
            vcard_set_date(to, date);
        else
            vcard_set_text(to, vcard_text(from));
        break;
    case SHAPE_TEXT:
        vcard_set_text(to, vcard_text(from));
        break;
    case SHAPE_LIST:
        parts = vcard_list(from);
        vcard_set_list(to, &parts);
        break;
    case SHAPE_COMPONENTS:
        parts = vcard_components(from);
        vcard_set_components(to, &parts);
        break;
    case SHAPE_URI:
        vcard_set_raw(to, vcard_text(from));
        break;
    }
}

static void convert_property(struct vcard *card, const struct vcard_property *from)
{
    struct rule rule = find_rule(from->name);
    struct draft draft = {
        .mem = card->mem, .from = from, .version = card->version, .params = vcard_params(from)
    };
    /* Before 4.0 a property is preferred or not, so only the first rank carries over. */
    vcard_params_set_pref(card, &draft.params, vcard_pref(from) == 1);
    if (rule.convert)
        rule.convert(&draft);
    /* 3.0 and 4.0 escape alike, so between them even a value of unknown shape keeps its meaning. */
    bool is_alike =
        card->version != VCARD_2_1 && from->card->version != VCARD_2_1 && rule.shape != SHAPE_DATE;
    if (!draft.raw && (is_alike || vcard_encoding_of(from) == VCARD_BASE64))
        draft.raw = vcard_raw(from);
    const char *name = card->version != VCARD_4_0 && rule.old_name ? rule.old_name : rule.name;
    struct vcard_property *to = vcard_add_in_group(card, from->group, name);
    vcard_rewrite(to, draft.params, draft.raw ? draft.raw : "");
    if (!draft.raw)
        carry_value(to, from, rule.shape);
}

struct vcard *vcard_convert(struct vcard *card, enum vcard_version version)
{
    if (card->version == version)
        return card;
    struct vcard *converted = vcard_new(card->mem, NULL);
    converted->version = version;
    vcard_set_text(converted->first, vcard_version_name(version));
    for (const struct vcard_property *property = card->first; property; property = property->next)
        if (strcmp(property->name, "VERSION") != 0)
            convert_property(converted, property);
    if (version != VCARD_4_0 && !vcard_find(converted, "N"))
        vcard_guess_n(converted, vcard_text(vcard_find(converted, "FN")));
    return converted;
}
