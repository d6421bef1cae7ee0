#include "codec/vcard/json.h"

#include <string.h>

#include "codec/vcard/contact.h"

static const char *const part_names[FORM_ADDRESS_PARTS] = { "street", "city", "region", "postal_code",
                                                            "country" };

static json_t *item_to_json(const struct form_item *item, enum form_kind kind)
{
    if (kind == FORM_WORDS)
        return json_string(item->value);
    json_t *object = json_object();
    if (kind == FORM_LABELLED)
        json_object_set_new(object, "value", json_string(item->value));
    for (size_t i = 0; kind == FORM_ADDRESS && i < FORM_ADDRESS_PARTS; i++)
        json_object_set_new(object, part_names[i], json_string(item->parts[i]));
    json_object_set_new(object, "label", json_string(item->label));
    json_object_set_new(object, "preferred", json_boolean(item->is_preferred));
    return object;
}

static json_t *field_to_json(const struct form *form, enum form_field field)
{
    enum form_kind kind = form_fields[field].kind;
    if (kind == FORM_TEXT || kind == FORM_DATE)
        return json_string(form_text(form, field));
    json_t *list = json_array();
    LIST_FOR_EACH (const struct form_item, item, &form->fields[field])
        json_array_append_new(list, item_to_json(item, kind));
    return list;
}

json_t *vcard_to_json(const struct vcard *card)
{
    struct form form = form_read(card);
    json_t *object = json_pack("{ss}", "uid", vcard_uid(card));
    for (enum form_field field = 0; field < FORM_FIELDS; field++)
        if (form.is_given[field])
            json_object_set_new(object, form_fields[field].name, field_to_json(&form, field));
    return object;
}

static bool read_text(struct arena *mem, const json_t *value, const char **text)
{
    *text = arena_strdup(mem, json_string_value(value));
    return json_is_string(value) || json_is_null(value);
}

static bool read_member(struct arena *mem, const char *name, const json_t *value, enum form_kind kind,
                        struct form_item *item)
{
    for (size_t i = 0; kind == FORM_ADDRESS && i < FORM_ADDRESS_PARTS; i++)
        if (strcmp(name, part_names[i]) == 0)
            return read_text(mem, value, &item->parts[i]);
    if (kind == FORM_LABELLED && strcmp(name, "value") == 0)
        return read_text(mem, value, &item->value);
    if (strcmp(name, "label") == 0)
        return read_text(mem, value, &item->label);
    if (strcmp(name, "preferred") != 0)
        return false;
    item->is_preferred = json_is_true(value);
    return json_is_boolean(value);
}

static bool read_item(struct arena *mem, json_t *value, const struct form_field_info *info,
                      struct form_item *item, struct error *err)
{
    if (info->kind != FORM_ADDRESS && json_is_string(value))
        return read_text(mem, value, &item->value);
    if (info->kind == FORM_WORDS || !json_is_object(value))
        return error_in_field(err, info->name, "each item of \"%s\" must be %s", info->name,
                              info->kind == FORM_WORDS     ? "a string"
                              : info->kind == FORM_ADDRESS ? "an object"
                                                           : "a string or an object");
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        if (!read_member(mem, json_object_iter_key(at), json_object_iter_value(at), info->kind, item))
            return error_in_field(err, info->name,
                                  "in \"%s\", the member \"%.40s\" is unknown or of the wrong type",
                                  info->name, json_object_iter_key(at));
    return true;
}

static bool read_list(struct arena *mem, const json_t *list, enum form_field field, struct form *form,
                      struct error *err)
{
    const struct form_field_info *info = &form_fields[field];
    size_t limit = field == FORM_MEMBERS ? VCARD_MAX_PROPERTIES / 2 : VCARD_JSON_MAX_ITEMS;
    if (!json_is_array(list) && !json_is_null(list))
        return error_in_field(err, info->name, "\"%s\" must be a list", info->name);
    if (json_array_size(list) > limit)
        return error_in_field(err, info->name, "\"%s\" may have at most %zu items", info->name, limit);
    /* null says nothing about being a group */
    form->is_given[field] = field != FORM_MEMBERS || json_is_array(list);
    for (size_t i = 0; i < json_array_size(list); i++) {
        struct form_item item = { 0 };
        if (!read_item(mem, json_array_get(list, i), info, &item, err))
            return false;
        form_add(mem, form, field, item);
    }
    return true;
}

static bool read_field(struct arena *mem, const json_t *value, enum form_field field, struct form *form,
                       struct error *err)
{
    const struct form_field_info *info = &form_fields[field];
    if (info->kind != FORM_TEXT && info->kind != FORM_DATE)
        return read_list(mem, value, field, form, err);
    struct form_item item = { 0 };
    if (!read_text(mem, value, &item.value))
        return error_in_field(err, info->name, "\"%s\" must be a string", info->name);
    form_add(mem, form, field, item);
    return true;
}

bool vcard_json_read_form(struct arena *mem, const json_t *object, struct form *form, struct error *err)
{
    if (!json_is_object(object))
        return error_set(err, ERROR_MALFORMED, "a contact must be a JSON object");
    *form = (struct form){ 0 };
    for (enum form_field field = 0; field < FORM_FIELDS; field++) {
        const json_t *value = json_object_get(object, form_fields[field].name);
        if (value && !read_field(mem, value, field, form, err))
            return false;
    }
    return true;
}

/* A date that only a vCard can hold, such as a year alone, may be sent back as it was read. */
static bool check_date(const struct vcard *card, const struct form *form, enum form_field field,
                       struct error *err)
{
    const char *text = form_text(form, field), *name = form_fields[field].name;
    struct date date;
    if (!*text || date_parse(bytes_of(text), &date))
        return true;
    struct form present = form_read(card);
    return strcmp(text, form_text(&present, field)) == 0 ||
           error_in_field(err, name, "\"%s\" must be a date such as 1980-03-21, or --03-21", name);
}

bool vcard_patch_json(struct vcard *card, const json_t *patch, struct error *err)
{
    struct form form;
    if (!vcard_json_read_form(card->mem, patch, &form, err) || !check_date(card, &form, FORM_BIRTHDAY, err) ||
        !check_date(card, &form, FORM_ANNIVERSARY, err))
        return false;
    form_apply(&form, card);
    return true;
}

bool vcard_json_has_member(const char *name)
{
    for (enum form_field field = 0; field < FORM_FIELDS; field++)
        if (strcmp(name, form_fields[field].name) == 0)
            return true;
    return strcmp(name, "uid") == 0;
}
