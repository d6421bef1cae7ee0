/* Reading a sheet as a whole: its separator, which columns go together, and which rows can be trusted. */
#include "codec/file/sheet.h"

#include <string.h>

#include "codec/file/sheet_row.h"

#define SEPARATORS "\t;,|"

enum {
    SAMPLE_LEN = 32 * 1024
};

/* Why a row cannot be trusted, or NULL. */
static const char *find_fault(const struct sheet *sheet, const struct table_row *row)
{
    if (row->is_unclosed)
        return "a quote is opened and never closed";
    if (row->cells.count > sheet->columns.count)
        return "there are more cells than the header has titles; "
               "a cell that holds the separator needs quotes";
    for (size_t i = 0; i < row->cells.count; i++) {
        const struct column *column = &sheet->columns.items[i];
        const char *cell = table_cell(row, i);
        bool is_number = column->role == COLUMN_VALUE && column->field == FORM_NUMBERS;
        if (is_number && cell_is_spoilt_number(cell))
            return arena_printf(
                sheet->mem,
                "a spreadsheet has turned the number into %s; format the column as text and enter it again",
                sheet_quote(sheet, cell));
        if (column->role == COLUMN_VALUE && column->field <= FORM_EMAILS && strchr(cell, '\n') &&
            strchr(cell, sheet->separator))
            return "a quote is not closed until a later line, which is lost with this one";
    }
    return NULL;
}

/* Two exports may have been joined. */
static bool repeats_header(const struct sheet *sheet, const struct table_row *row)
{
    const struct table_row *header = sheet->columns.header;
    for (size_t i = 0; header && i < header->cells.count; i++)
        if (strcmp(table_cell(row, i), table_cell(header, i)) != 0)
            return false;
    return header != NULL;
}

static void read_row(const struct sheet *sheet, size_t index)
{
    const struct table_row *row = &sheet->table.items[index];
    if (repeats_header(sheet, row))
        return;
    bool is_above = index < sheet->columns.first_row && !row->is_unclosed;
    bool is_aside = row->is_lone && sheet->columns.count > 1;
    const char *fault = find_fault(sheet, row);
    if (is_above && sheet->columns.header)
        return;
    if (is_above || is_aside)
        sheet_remark(sheet, &sheet->file->warnings, row,
                     arena_printf(sheet->mem, "%s has no number and is passed over",
                                  sheet_quote(sheet, table_cell(row, 0))));
    else if (fault)
        sheet_remark(sheet, &sheet->file->rejections, row, fault);
    else
        sheet_read_contact(sheet, row);
}

static bool describe_one_item(const struct column *a, const struct column *b)
{
    bool are_two_values = a->role == COLUMN_VALUE && b->role == COLUMN_VALUE;
    return a->field == b->field && a->ordinal == b->ordinal && strcmp(a->label, b->label) == 0 &&
           !are_two_values;
}

/* Each column joins the nearest before it that describes the same item, unless that item has its value. */
static void find_leaders(struct sheet *sheet)
{
    const struct column *columns = sheet->columns.items;
    sheet->leaders = ARENA_NEW(sheet->mem, size_t, sheet->columns.count);
    for (size_t i = 0; i < sheet->columns.count; i++) {
        sheet->leaders[i] = i;
        for (size_t before = 0; before < i; before++) {
            bool is_complete = columns[i].field != FORM_ADDRESSES && sheet->leaders[before] != before;
            if (describe_one_item(&columns[before], &columns[i]))
                sheet->leaders[i] = is_complete ? i : sheet->leaders[before];
        }
    }
}

/* Finds the order of dates, and warns of columns whose content is left behind. */
static void survey_columns(struct sheet *sheet)
{
    struct strings unread = { 0 };
    for (size_t i = 0; i < sheet->columns.count; i++) {
        const struct column *column = &sheet->columns.items[i];
        bool has_content = false;
        for (size_t row = sheet->columns.first_row; row < sheet->table.count; row++) {
            const char *cell = table_cell(&sheet->table.items[row], i);
            has_content |= *cell != '\0';
            if (form_fields[column->field].kind == FORM_DATE)
                sheet->date_order |= cell_date_order(cell);
        }
        const char *title = sheet->columns.header ? table_cell(sheet->columns.header, i) : "";
        const char *name = *title ? sheet_quote(sheet, title) : arena_printf(sheet->mem, "%zu", i + 1);
        if (column->role == COLUMN_UNKNOWN && has_content)
            strings_add(sheet->mem, &unread, name);
        if (column->is_guessed)
            file_remark(sheet->mem, &sheet->file->warnings, 0, "column %s is taken for telephone numbers",
                        name);
    }
    if (unread.count > 0)
        file_remark(sheet->mem, &sheet->file->warnings, 0,
                    "columns that are not understood, and not imported: %s",
                    strings_join(sheet->mem, &unread, ", "));
}

/* The separator under which the start of the text looks most like contacts; 0 if it never does. */
static char find_separator(struct bytes text)
{
    char best = 0;
    size_t most = 0;
    for (const char *separator = SEPARATORS; *separator; separator++) {
        struct arena scratch = { 0 };
        struct table sample;
        struct error ignored; /* with the right separator, reading the whole text reports it */
        table_read(&scratch, bytes_slice(text, 0, SAMPLE_LEN), *separator, &sample, &ignored);
        size_t evidence = columns_find(&scratch, &sample).evidence;
        if (evidence > most) {
            most = evidence;
            best = *separator;
        }
        arena_release(&scratch);
    }
    return best;
}

bool sheet_read(struct arena *mem, struct bytes text, struct contact_file *file, struct error *err)
{
    struct sheet sheet = { .mem = mem, .file = file, .separator = find_separator(text) };
    if (!sheet.separator)
        return error_set(
            err, ERROR_MALFORMED,
            "no contacts were found: there is no BEGIN:VCARD, and no columns of names and numbers with "
            "commas, semicolons or tabs between them");
    if (!table_read(mem, text, sheet.separator, &sheet.table, err))
        return false;
    sheet.columns = columns_find(mem, &sheet.table);
    if (sheet.table.count == 1 && columns_has_titles(mem, sheet.table.items) && !sheet.columns.header)
        return error_set(err, ERROR_MALFORMED, "titles and contacts are all on one line: " LOST_LINE_ENDS);
    find_leaders(&sheet);
    survey_columns(&sheet);
    for (size_t i = 0; i < sheet.table.count; i++)
        read_row(&sheet, i);
    return true;
}
