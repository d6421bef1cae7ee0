#include "codec/csv/table.h"

#include <csv.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

#define FORMULA_STARTS "=+-@\t\r"
#define NUMERIC_CHARACTERS "0123456789 .,:/()+-%eE"

enum {
    /* Each costs another pass over the rest of the text. */
    MAX_UNCLOSED_QUOTES = 20
};

struct reader {
    struct arena *mem;
    struct table *table;
    struct table_row row;
    size_t column, width; /* the width is that of the widest row so far */
    bool is_in_row;
};

/* Apostrophes are looked through, so that a cell which starts with its own comes back with it. */
static bool needs_guard(const char *cell)
{
    cell += strspn(cell, "' ");
    return *cell && (strchr(FORMULA_STARTS, *cell) || !cell[strspn(cell, NUMERIC_CHARACTERS)]) &&
           !ascii_is_letter(*cell);
}

/* Takes off our own guard, or the ="0123" that other programs write for the same purpose. */
static struct bytes unguard(const char *cell)
{
    struct bytes text = bytes_of(cell);
    if (cell[0] == '\'' && needs_guard(cell + 1))
        return bytes_slice(text, 1, SIZE_MAX);
    if (ascii_starts_with(text, "=\"") && strchr(cell + 2, '"') == cell + text.len - 1)
        return bytes_slice(text, 2, text.len - 3);
    return text;
}

static bool is_too_large(const struct reader *reader)
{
    size_t rows = reader->table->count;
    return rows > TABLE_MAX_ROWS || reader->width > TABLE_MAX_COLUMNS ||
           rows * reader->width > TABLE_MAX_CELLS;
}

static void add_cell(struct reader *reader, size_t column, struct bytes cell)
{
    reader->width = column < reader->width ? reader->width : column + 1;
    if (is_too_large(reader))
        return;
    while (reader->row.cells.count < column)
        strings_add(reader->mem, &reader->row.cells, "");
    strings_add(reader->mem, &reader->row.cells, arena_text(reader->mem, cell));
}

static void on_cell(void *data, size_t len, void *context)
{
    struct reader *reader = context;
    size_t column = reader->column++;
    if (len == 0)
        return;
    struct arena scratch = { 0 };
    const char *text = utf8_repair(&scratch, (struct bytes){ data, len });
    struct bytes cell = unguard(arena_text(&scratch, utf8_trim(bytes_of(text))));
    if (cell.len > 0)
        add_cell(reader, column, cell);
    arena_release(&scratch);
}

static void on_row_end(int terminator, void *context)
{
    (void)terminator;
    struct reader *reader = context;
    reader->row.is_lone = reader->column == 1;
    if (reader->row.cells.count > 0)
        *LIST_PUSH(reader->mem, reader->table) = reader->row;
    reader->is_in_row = false;
}

/* The tab may be the separator, so it cannot count as padding. */
static int is_padding(unsigned char character)
{
    return character == ' ';
}

/* Reads from `rest`, a line at a time, until the text or a limit ends. If a quote is then still open, `rest`
 * and `line` are left after the first line of that row. */
static void read_rows(struct reader *reader, char separator, struct bytes *rest, size_t *line)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_space_func(&parser, is_padding);
    csv_set_blk_size(&parser, rest->len + 1); /* libcsv grows its buffer by this much, never by doubling */
    struct bytes ahead = *rest;
    for (size_t number = *line + 1; ahead.len > 0 && !is_too_large(reader); number++) {
        struct bytes text = ascii_take_line(&ahead);
        if (!reader->is_in_row) {
            reader->row = (struct table_row){ .line = number, .number = reader->row.number + 1 };
            reader->column = 0;
            reader->is_in_row = true;
            *rest = ahead;
            *line = number;
        }
        csv_parse(&parser, text.data, text.len, on_cell, on_row_end, reader);
        csv_parse(&parser, "\n", 1, on_cell, on_row_end, reader);
        if (csv_error(&parser) != CSV_SUCCESS) /* which, as it is not strict, can only be for memory */
            memory_or_abort(NULL);
    }
    csv_free(&parser);
}

bool table_read(struct arena *mem, struct bytes text, char separator, struct table *table, struct error *err)
{
    *table = (struct table){ 0 };
    struct reader reader = { .mem = mem, .table = table };
    size_t line = 0;
    for (size_t unclosed = 0; unclosed <= MAX_UNCLOSED_QUOTES; unclosed++) {
        read_rows(&reader, separator, &text, &line);
        if (is_too_large(&reader))
            return error_set(err, ERROR_TOO_LARGE,
                             "a sheet may have at most %d rows, %d columns and %d cells", TABLE_MAX_ROWS,
                             TABLE_MAX_COLUMNS, TABLE_MAX_CELLS);
        if (!reader.is_in_row)
            return true;
        *LIST_PUSH(mem, table) =
            (struct table_row){ .line = line, .number = reader.row.number, .is_unclosed = true };
        reader.is_in_row = false;
    }
    return error_set(err, ERROR_MALFORMED, "line %zu is one of many that open a quote and never close it",
                     line);
}

const char *table_cell(const struct table_row *row, size_t column)
{
    return column < row->cells.count ? row->cells.items[column] : "";
}

static void write_cell(struct buffer *out, const char *cell)
{
    struct buffer guarded = { 0 };
    buffer_printf(&guarded, "%s%s", needs_guard(cell) ? "'" : "", cell);
    size_t start = out->len, len = csv_write(NULL, 0, guarded.data, guarded.len);
    buffer_pad(out, start + len, 0);
    csv_write(out->data + start, len, guarded.data, guarded.len);
    buffer_release(&guarded);
}

void table_write_row(struct buffer *out, const struct strings *cells)
{
    for (size_t i = 0; i < cells->count; i++) {
        if (i > 0)
            buffer_add_byte(out, ',');
        if (*cells->items[i])
            write_cell(out, cells->items[i]);
    }
    buffer_add_text(out, "\r\n");
}

void table_write_header(struct buffer *out, const struct strings *titles)
{
    /* Unquoted, since a reader that does not know the mark would miss a quote that followed it. */
    buffer_add_text(out, UTF8_BYTE_ORDER_MARK);
    for (size_t i = 0; i < titles->count; i++)
        buffer_printf(out, "%s%s", titles->items[i], i + 1 < titles->count ? "," : "\r\n");
}
