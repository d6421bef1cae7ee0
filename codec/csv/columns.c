#include "codec/csv/columns.h"

#include "codec/csv/cell.h"
#include "codec/text/ascii.h"
#include "codec/text/decimal.h"

enum {
    SAMPLE_ROWS = 50,
    LONGEST_GAP = 9,            /* in a column that counts the rows */
    TITLE_WEIGHT = SAMPLE_ROWS, /* a known title says more than a column of likely cells */
};

typedef bool cell_test(const char *cell);

static bool holds_contact(const struct table_row *row)
{
    LIST_FOR_EACH (const char *, cell, &row->cells)
        if (!row->is_lone && (cell_is_number(*cell) || cell_is_email(*cell)))
            return true;
    return false;
}

static size_t count_titles(struct arena *mem, const struct table_row *row)
{
    size_t count = 0;
    LIST_FOR_EACH (const char *, cell, &row->cells)
        count += column_from_title(mem, *cell).role != COLUMN_UNKNOWN;
    return count;
}

bool columns_has_titles(struct arena *mem, const struct table_row *row)
{
    return count_titles(mem, row) >= 2;
}

/* The header is the row with most known titles. Once contacts have begun it needs several, since a contact
 * may be called "Home" and a title above the header may hold a number. */
static void find_header(struct arena *mem, const struct table *table, struct columns *columns)
{
    size_t sample = size_min(table->count, SAMPLE_ROWS), most = 0, first_contact = sample;
    for (size_t i = 0; i < sample; i++) {
        const struct table_row *row = &table->items[i];
        if (holds_contact(row)) {
            first_contact = size_min(first_contact, i);
            continue;
        }
        size_t count = count_titles(mem, row);
        bool is_enough = count >= 2 || (count == 1 && first_contact == sample && (!row->is_lone || i == 0));
        if (is_enough && count > most) {
            most = count;
            columns->header = row;
            columns->first_row = i + 1;
        }
    }
    bool is_title = columns->header && columns->header->is_lone && first_contact < sample;
    if (!columns->header || is_title)
        *columns = (struct columns){ .first_row = first_contact < sample ? first_contact : 0 };
    else
        columns->evidence = most * TITLE_WEIGHT;
}

static struct column *find_value(const struct columns *columns, enum form_field field)
{
    LIST_FOR_EACH (struct column, column, columns)
        if (column->role == COLUMN_VALUE && column->field == field)
            return column;
    return NULL;
}

/* Titles whose meaning depends on the others. */
static void settle_titles(const struct columns *columns)
{
    struct column *name = find_value(columns, FORM_NAME), *given = find_value(columns, FORM_GIVEN_NAME);
    struct column *family = find_value(columns, FORM_FAMILY_NAME), *title = find_value(columns, FORM_TITLE);
    struct column *birthday = find_value(columns, FORM_BIRTHDAY);
    bool is_ours = false; /* we write only the columns that are in use */
    LIST_FOR_EACH (const struct column, column, columns) {
        is_ours |= column->role == COLUMN_UID || (column->role == COLUMN_LABEL && column->ordinal > 0);
        if (column->role == COLUMN_BIRTH_MONTH && birthday) /* Thunderbird's "Birth Day" */
            birthday->role = COLUMN_BIRTH_DAY;
    }
    if (title && given && title < given) /* Outlook's "Title" is Mr or Dr */
        title->field = FORM_PREFIX;
    /* "Name, Surname" and "Vorname, Name" */
    if (name && !given != !family && !is_ours &&
        !ascii_contains(bytes_of(table_cell(columns->header, (size_t)(name - columns->items))), " "))
        name->field = given ? FORM_FAMILY_NAME : FORM_GIVEN_NAME;
}

/* How many of a column's first cells pass the test, if most of those that are filled do; otherwise 0. */
static size_t majority(const struct table *table, const struct columns *columns, size_t column,
                       cell_test *test)
{
    size_t filled = 0, passed = 0;
    for (size_t i = columns->first_row; i < table->count && filled < SAMPLE_ROWS; i++) {
        const char *cell = table_cell(&table->items[i], column);
        filled += *cell != '\0';
        passed += *cell && test(cell);
    }
    return passed * 2 > filled ? passed : 0;
}

static bool is_words(const char *cell)
{
    if (cell_is_number(cell))
        return false;
    while (*cell && !ascii_is_letter(*cell) && (uint8_t)*cell <= '~')
        cell++;
    return *cell != '\0';
}

/* Some rows may have been deleted since. */
static bool counts_rows(const struct table *table, const struct columns *columns, size_t column)
{
    int64_t last = 0, number = 0;
    for (size_t i = columns->first_row; i < size_min(table->count, SAMPLE_ROWS); i++, last = number) {
        bool is_count = decimal_parse(bytes_of(table_cell(&table->items[i], column)), &number);
        if (!is_count || number <= last || number > last + LONGEST_GAP)
            return false;
    }
    return last > 0;
}

/* Takes away what a title has wrongly promised, and gives the test that a column without one must pass:
 * beside long numbers, short ones are something else, and beside a column with a title another must leave no
 * doubt. */
static cell_test *settle_numbers(const struct table *table, struct columns *columns)
{
    bool has_long = false;
    for (size_t i = 0; i < columns->count; i++)
        has_long |= majority(table, columns, i, cell_is_long_number) > 0;
    for (size_t i = 0; i < columns->count; i++) {
        struct column *column = &columns->items[i];
        bool may_count = has_long && (column->role == COLUMN_UNKNOWN || column->field == FORM_NUMBERS);
        if (may_count && counts_rows(table, columns, i))
            *column = (struct column){ .role = COLUMN_NEEDLESS, .label = "" };
        else if (column->is_vague && majority(table, columns, i, cell_is_mostly_letters))
            *column = (struct column){ .role = COLUMN_UNKNOWN, .label = "" };
    }
    return find_value(columns, FORM_NUMBERS) ? cell_is_plainly_number
           : has_long                        ? cell_is_long_number
                                             : cell_is_number;
}

/* Gives unknown columns the fields that no title has claimed. Words are a name, or the first and the rest of
 * one, until a column of another kind follows them. */
static void infer(const struct table *table, struct columns *columns)
{
    cell_test *is_number = settle_numbers(table, columns);
    bool wants_emails = !find_value(columns, FORM_EMAILS);
    bool wants_name = !find_value(columns, FORM_NAME) && !find_value(columns, FORM_GIVEN_NAME) &&
                      !find_value(columns, FORM_FAMILY_NAME) && !find_value(columns, FORM_ORGANIZATION);
    for (size_t i = 0; i < columns->count; i++) {
        struct column *column = &columns->items[i];
        if (column->role != COLUMN_UNKNOWN)
            continue;
        size_t numbers = majority(table, columns, i, is_number),
               emails = majority(table, columns, i, cell_is_email);
        bool follows_name = i > 0 && column[-1].role == COLUMN_VALUE && column[-1].field == FORM_NAME;
        bool is_name = wants_name && !numbers && !emails &&
                       (follows_name || !find_value(columns, FORM_NAME)) &&
                       majority(table, columns, i, is_words);
        if (numbers || (wants_emails && emails) || is_name) {
            column->role = COLUMN_VALUE;
            column->field = is_name ? FORM_NAME : numbers ? FORM_NUMBERS : FORM_EMAILS;
            column->is_guessed = numbers && is_number == cell_is_plainly_number;
            columns->evidence += numbers + emails;
        }
    }
}

struct columns columns_find(struct arena *mem, const struct table *table)
{
    struct columns columns = { 0 };
    find_header(mem, table, &columns);
    size_t width = 0;
    LIST_FOR_EACH (const struct table_row, row, table)
        if ((!columns.header || row == columns.header) && row->cells.count > width)
            width = row->cells.count;
    columns.items = ARENA_NEW(mem, struct column, width);
    for (; columns.count < width; columns.count++)
        columns.items[columns.count] =
            column_from_title(mem, columns.header ? table_cell(columns.header, columns.count) : "");
    if (columns.header)
        settle_titles(&columns);
    infer(table, &columns);
    return columns;
}
