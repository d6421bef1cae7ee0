#include "codec/file/sheet_row.h"

#include <stdlib.h>
#include <string.h>

#include "codec/file/sheet.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

#define EXCHANGE_NAME "/o=" /* which Outlook has for the address of a colleague */

enum {
    QUOTED_LEN = 60,  /* of a cell in a remark */
    MAX_VALUES = 100, /* in one cell */
};

/* Outlook's kinds of mail server, which stand where Google has a label. */
static const char *const transports[] = { "SMTP", "EX", NULL };

/* A row on its way into a form. */
struct draft {
    const struct table_row *row;
    struct form form;
    struct strings texts[FORM_FIELDS]; /* the cells of each field that holds one text */
    struct date birthday;              /* where it comes in three columns */
    const char *uid;
    bool is_overfull; /* a cell has more than MAX_VALUES */
};

const char *sheet_quote(const struct sheet *sheet, const char *cell)
{
    struct bytes rest = bytes_of(cell);
    return arena_printf(sheet->mem, "\"%s\"",
                        arena_text(sheet->mem, utf8_prefix(ascii_take_line(&rest), QUOTED_LEN)));
}

void sheet_remark(const struct sheet *sheet, struct file_remarks *remarks, const struct table_row *row,
                  const char *text)
{
    if (row->number == row->line)
        file_remark(sheet->mem, remarks, row->line, "%s", text);
    else
        file_remark(sheet->mem, remarks, row->line, "row %zu: %s", row->number, text);
}

/* Takes the first of the values in a cell, and leaves *rest NULL after the last. */
static struct bytes take_value(const char **rest, const char *joiner)
{
    const char *start = *rest, *end = strstr(start, joiner);
    *rest = end ? end + strlen(joiner) : NULL;
    return utf8_trim(end ? (struct bytes){ (const uint8_t *)start, (size_t)(end - start) } : bytes_of(start));
}

/* The parts of several addresses go together by position, so empty values count. NULL past the last. */
static const char *nth_value(struct arena *mem, const char *cell, size_t index)
{
    for (; cell && index > 0; index--)
        take_value(&cell, SHEET_JOINER);
    return cell && *cell ? arena_text(mem, take_value(&cell, SHEET_JOINER)) : NULL;
}

static void read_label(const char *cell, struct form_item *item)
{
    item->is_preferred = ascii_starts_with(bytes_of(cell), SHEET_PREFERRED);
    cell += item->is_preferred ? strspn(cell, SHEET_PREFERRED " ") : 0;
    if (*cell && !ascii_is_among(cell, transports))
        item->label = cell;
}

static const char *with_line(struct arena *mem, const char *text, const char *line)
{
    return !text || !*text ? line : !*line ? text : arena_printf(mem, "%s\n%s", text, line);
}

/* The item at `index` among those that the columns led by `leader` describe. False past the last. */
static bool read_item(const struct sheet *sheet, const struct table_row *row, size_t leader, size_t index,
                      struct form_item *item)
{
    bool exists = false;
    *item = (struct form_item){ .label = sheet->columns.items[leader].label };
    for (size_t i = leader; i < size_min(sheet->columns.count, row->cells.count); i++) {
        const struct column *column = &sheet->columns.items[i];
        if (sheet->leaders[i] != leader)
            continue;
        const char *value =
            nth_value(sheet->mem, table_cell(row, i), column->role == COLUMN_LABEL ? 0 : index);
        if (!value)
            continue;
        exists |= column->role != COLUMN_LABEL;
        if (column->role == COLUMN_LABEL)
            read_label(value, item);
        else if (column->role == COLUMN_PART)
            item->parts[column->part] = with_line(sheet->mem, item->parts[column->part], value);
        else
            item->value = column->field == FORM_NUMBERS ? cell_number(sheet->mem, value) : value;
    }
    return exists;
}

/* People put several numbers in a cell, with remarks, and something rather than nothing. */
static void add_by_hand(struct arena *mem, enum form_field field, struct form_item item, struct draft *draft)
{
    if (cell_is_placeholder(item.value) || ascii_starts_with(bytes_of(item.value), EXCHANGE_NAME))
        return;
    if (field != FORM_NUMBERS) {
        form_add(mem, &draft->form, field, item);
        return;
    }
    const char *label = item.label;
    struct bytes rest = bytes_of(item.value);
    for (size_t count = 0; count < MAX_VALUES && rest.len > 0; count++) {
        struct written_number written = cell_take_number(mem, &rest);
        item.value = written.number;
        item.label = *written.remark ? written.remark : label;
        form_add(mem, &draft->form, field, item);
    }
    draft->is_overfull |= rest.len > 0;
}

static void read_items(const struct sheet *sheet, size_t leader, struct draft *draft)
{
    enum form_field field = sheet->columns.items[leader].field;
    /* Google's "Phone 1 - Value", which is also ours, comes back as it was written. */
    bool is_exact = sheet->columns.header && strstr(table_cell(sheet->columns.header, leader), " - ");
    struct form_item item;
    draft->form.is_given[field] = true;
    for (size_t index = 0; !draft->is_overfull && read_item(sheet, draft->row, leader, index, &item);
         index++) {
        if (index == MAX_VALUES)
            draft->is_overfull = true;
        else if (is_exact || !item.value)
            form_add(sheet->mem, &draft->form, field, item);
        else
            add_by_hand(sheet->mem, field, item, draft);
    }
}

static void read_words(const struct sheet *sheet, size_t column, struct draft *draft)
{
    enum form_field field = sheet->columns.items[column].field;
    const char *cell = table_cell(draft->row, column);
    bool is_googles =
        strstr(cell, SHEET_JOINER) || ascii_is(bytes_of(table_cell(sheet->columns.header, column)), "Labels");
    draft->form.is_given[field] |= field != FORM_MEMBERS;
    while (cell) {
        struct bytes word = take_value(&cell, is_googles || field != FORM_GROUPS ? SHEET_JOINER : ";");
        /* "* myContacts" and "* starred" are not the user's groups. */
        if (word.len > 0 && !(field == FORM_GROUPS && ascii_starts_with(word, SHEET_PREFERRED " ")))
            form_add(sheet->mem, &draft->form, field, (struct form_item){ arena_text(sheet->mem, word) });
    }
}

static void read_date(const struct sheet *sheet, enum form_field field, const char *cell, struct draft *draft)
{
    struct date date;
    bool is_unset = !cell[strspn(cell, "0/.-")]; /* Outlook writes 0/0/00 */
    if (is_unset || cell_is_placeholder(cell)) {
        draft->form.is_given[field] = true;
    } else if (cell_date(cell, sheet->date_order, &date)) {
        form_add(sheet->mem, &draft->form, field,
                 (struct form_item){ date_format(sheet->mem, date, DATE_EXTENDED) });
    } else {
        form_add(sheet->mem, &draft->form, field, (struct form_item){ cell });
        sheet_remark(
            sheet, &sheet->file->warnings, draft->row,
            arena_printf(sheet->mem,
                         "the %s %s is not clearly one day, and is kept as text; write it like 1980-03-21",
                         form_fields[field].name, sheet_quote(sheet, cell)));
    }
}

static void read_value(const struct sheet *sheet, size_t column, struct draft *draft)
{
    enum form_field field = sheet->columns.items[column].field;
    const char *cell = table_cell(draft->row, column);
    switch (form_fields[field].kind) {
    case FORM_TEXT:
        draft->form.is_given[field] = true;
        if (*cell && !strings_contain(&draft->texts[field], cell))
            strings_add(sheet->mem, &draft->texts[field], cell);
        break;
    case FORM_DATE:
        read_date(sheet, field, cell, draft);
        break;
    case FORM_WORDS:
        read_words(sheet, column, draft);
        break;
    case FORM_LABELLED:
    case FORM_ADDRESS:
        if (sheet->leaders[column] == column)
            read_items(sheet, column, draft);
        break;
    }
}

static int small_number(const char *cell)
{
    return (int)size_min(strtoul(cell, NULL, 10), INT16_MAX);
}

static void read_cell(const struct sheet *sheet, size_t column, struct draft *draft)
{
    const char *cell = table_cell(draft->row, column);
    switch (sheet->columns.items[column].role) {
    case COLUMN_UNKNOWN:
    case COLUMN_NEEDLESS:
        break;
    case COLUMN_VALUE:
    case COLUMN_LABEL:
    case COLUMN_PART:
        read_value(sheet, column, draft);
        break;
    case COLUMN_BIRTH_YEAR:
        draft->birthday.year = small_number(cell);
        break;
    case COLUMN_BIRTH_MONTH:
        draft->birthday.month = small_number(cell);
        break;
    case COLUMN_BIRTH_DAY:
        draft->birthday.day = small_number(cell);
        break;
    case COLUMN_UID:
        draft->uid = cell;
        break;
    case COLUMN_KIND:
        draft->form.is_given[FORM_MEMBERS] |= ascii_is(bytes_of(cell), "group");
        break;
    }
}

void sheet_read_contact(const struct sheet *sheet, const struct table_row *row)
{
    struct arena *mem = sheet->mem;
    struct draft draft = { .row = row, .uid = "" };
    for (size_t column = 0; column < sheet->columns.count; column++)
        read_cell(sheet, column, &draft);
    if (draft.is_overfull) {
        sheet_remark(sheet, &sheet->file->rejections, row,
                     arena_printf(mem, "a cell may hold at most %d numbers or addresses", MAX_VALUES));
        return;
    }
    for (enum form_field field = 0; field < FORM_FIELDS; field++)
        if (draft.texts[field].count > 0)
            form_add(mem, &draft.form, field,
                     (struct form_item){
                         strings_join(mem, &draft.texts[field], field == FORM_NOTE ? "\n" : " ") });
    if (date_is_valid(draft.birthday))
        form_add(mem, &draft.form, FORM_BIRTHDAY,
                 (struct form_item){ date_format(mem, draft.birthday, DATE_EXTENDED) });
    contact_file_add_form(mem, sheet->file, row->line, &draft.form, draft.uid);
}
