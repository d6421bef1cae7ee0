#include "codec/file/sheet.h"

#include "codec/csv/table.h"
#include "codec/vcard/contact.h"

static const char *const titles[FORM_FIELDS] = {
    [FORM_NAME] = "Name",
    [FORM_PREFIX] = "Name Prefix",
    [FORM_GIVEN_NAME] = "First Name",
    [FORM_ADDITIONAL_NAME] = "Middle Name",
    [FORM_FAMILY_NAME] = "Last Name",
    [FORM_SUFFIX] = "Name Suffix",
    [FORM_NICKNAMES] = "Nickname",
    [FORM_NUMBERS] = "Phone",
    [FORM_EMAILS] = "E-mail",
    [FORM_URIS] = "URI",
    [FORM_GROUPS] = "Labels",
    [FORM_ORGANIZATION] = "Organization Name",
    [FORM_DEPARTMENT] = "Organization Department",
    [FORM_TITLE] = "Organization Title",
    [FORM_ADDRESSES] = "Address",
    [FORM_URLS] = "Website",
    [FORM_BIRTHDAY] = "Birthday",
    [FORM_ANNIVERSARY] = "Anniversary",
    [FORM_NOTE] = "Notes",
    [FORM_MEMBERS] = "Members",
};

static const char *const part_titles[FORM_ADDRESS_PARTS] = { "Street", "City", "Region", "Postal Code",
                                                             "Country" };

/* Only the columns that some contact needs are written. */
struct layout {
    size_t items[FORM_FIELDS]; /* the most that a contact has in each field */
    bool has_groups, has_uids;
};

static bool has_columns_for_each_item(enum form_field field)
{
    return form_fields[field].kind == FORM_LABELLED || form_fields[field].kind == FORM_ADDRESS;
}

static void add_item_titles(struct arena *mem, enum form_field field, size_t ordinal, struct strings *row)
{
    const char *start = arena_printf(mem, "%s %zu - ", titles[field], ordinal);
    strings_add(mem, row, arena_printf(mem, "%sLabel", start));
    if (field != FORM_ADDRESSES)
        strings_add(mem, row, arena_printf(mem, "%sValue", start));
    for (size_t part = 0; field == FORM_ADDRESSES && part < FORM_ADDRESS_PARTS; part++)
        strings_add(mem, row, arena_printf(mem, "%s%s", start, part_titles[part]));
}

static struct strings header_of(struct arena *mem, const struct layout *layout)
{
    struct strings row = { 0 };
    for (enum form_field field = 0; field < FORM_FIELDS; field++) {
        if (has_columns_for_each_item(field))
            for (size_t i = 0; i < layout->items[field]; i++)
                add_item_titles(mem, field, i + 1, &row);
        else if (layout->items[field] > 0)
            strings_add(mem, &row, titles[field]);
    }
    if (layout->has_groups)
        strings_add(mem, &row, "Kind");
    if (layout->has_uids)
        strings_add(mem, &row, "UID");
    return row;
}

/* With `item` NULL the cells are empty. */
static void add_item_cells(struct arena *mem, enum form_field field, const struct form_item *item,
                           struct strings *row)
{
    const char *label = item ? item->label : "";
    if (item && item->is_preferred)
        label = arena_printf(mem, SHEET_PREFERRED "%s%s", *label ? " " : "", label);
    strings_add(mem, row, label);
    if (field != FORM_ADDRESSES)
        strings_add(mem, row, item ? item->value : "");
    for (size_t part = 0; field == FORM_ADDRESSES && part < FORM_ADDRESS_PARTS; part++)
        strings_add(mem, row, item ? item->parts[part] : "");
}

static const char *joined(struct arena *mem, const struct form_items *items)
{
    struct strings values = { 0 };
    LIST_FOR_EACH (const struct form_item, item, items)
        strings_add(mem, &values, item->value);
    return strings_join(mem, &values, " " SHEET_JOINER " ");
}

static struct strings row_of(struct arena *mem, const struct layout *layout, const struct form *form,
                             const char *uid)
{
    struct strings row = { 0 };
    for (enum form_field field = 0; field < FORM_FIELDS; field++) {
        const struct form_items *items = &form->fields[field];
        if (has_columns_for_each_item(field))
            for (size_t i = 0; i < layout->items[field]; i++)
                add_item_cells(mem, field, i < items->count ? &items->items[i] : NULL, &row);
        else if (layout->items[field] > 0)
            strings_add(mem, &row, joined(mem, items));
    }
    if (layout->has_groups)
        strings_add(mem, &row, form->is_given[FORM_MEMBERS] ? "group" : "");
    if (layout->has_uids)
        strings_add(mem, &row, uid);
    return row;
}

struct bytes sheet_write(struct arena *mem, const struct vcards *cards)
{
    struct layout layout = { .items = { [FORM_NAME] = 1, [FORM_NUMBERS] = 1 } };
    struct form *forms = ARENA_NEW(mem, struct form, cards->count);
    for (size_t i = 0; i < cards->count; i++) {
        forms[i] = form_read(cards->items[i]);
        for (enum form_field field = 0; field < FORM_FIELDS; field++)
            if (forms[i].fields[field].count > layout.items[field])
                layout.items[field] = forms[i].fields[field].count;
        layout.has_groups |= forms[i].is_given[FORM_MEMBERS];
        layout.has_uids |= *vcard_uid(cards->items[i]) != '\0';
    }
    struct buffer out = { .mem = mem };
    struct strings header = header_of(mem, &layout);
    table_write_header(&out, &header);
    for (size_t i = 0; i < cards->count; i++) {
        struct arena scratch = { 0 };
        struct strings row = row_of(&scratch, &layout, &forms[i], vcard_uid(cards->items[i]));
        table_write_row(&out, &row);
        arena_release(&scratch);
    }
    return buffer_bytes(&out);
}
