/* For sheet_read.c: one row of a sheet becomes a contact, or a remark. */
#pragma once

#include "codec/csv/cell.h"
#include "codec/csv/columns.h"
#include "codec/file/contact_file.h"

struct sheet {
    struct arena *mem;
    struct contact_file *file;
    char separator;
    struct table table;
    struct columns columns;
    enum date_order date_order;
    size_t *leaders; /* for each column, the first of those that describe the same item */
};

/* Adds the row to the file's contacts, or else to its rejections. */
void sheet_read_contact(const struct sheet *sheet, const struct table_row *row);

/* It names the row too, where a spreadsheet's number for it is not that of its line. */
void sheet_remark(const struct sheet *sheet, struct file_remarks *remarks, const struct table_row *row,
                  const char *text);

/* The start of a cell, in quotes, for a remark. */
const char *sheet_quote(const struct sheet *sheet, const char *cell);
