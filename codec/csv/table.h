/* Rows of cells as CSV (RFC 4180, through libcsv), going to and coming from spreadsheets.
 *
 * A spreadsheet runs a cell that starts with = + - or @, and turns digits into a number that has lost its
 * leading zeros. We write an apostrophe before such a cell, and take it off again when reading. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "base/list.h"

enum {
    TABLE_MAX_ROWS = 100000,
    TABLE_MAX_COLUMNS = 1000,
    TABLE_MAX_CELLS = 10 * 1000 * 1000, /* the rows times the widest of them */
};

struct table_row {
    size_t line;          /* where it starts in the text, from 1 */
    size_t number;        /* as a spreadsheet counts it, which differs once a cell has had several lines */
    struct strings cells; /* clean UTF-8, trimmed, with LF for line breaks; the last is not empty */
    bool is_lone;         /* it has no separator at all, like a title or a footnote */
    bool is_unclosed;     /* it opens a quote that nothing closes, and has no cells */
};

struct table LIST_OF(struct table_row);

/* Leaves out empty rows. ERROR_TOO_LARGE past the limits above. */
bool table_read(struct arena *mem, struct bytes text, char separator, struct table *table, struct error *err);

/* "" past the end of the row. */
const char *table_cell(const struct table_row *row, size_t column);

/* Starts a file with the mark without which Excel would not take it for UTF-8. Titles are plain words. */
void table_write_header(struct buffer *out, const struct strings *titles);
void table_write_row(struct buffer *out, const struct strings *cells);
