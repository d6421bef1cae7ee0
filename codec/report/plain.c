#include "codec/report/plain.h"

#include <string.h>

#include "base/list.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

enum {
    INDENT = 2,
    COLUMN_GAP = 2,
    UNBROKEN_LEN = 50, /* of a line of hex or of a map of slots */
};

static const char *const acronyms[] = { "iccid", "aid",  "pin", "pin2", "puk", "pbid", "psc",
                                        "cc",    "puid", "fid", "sfi",  "ice", "imsi", "tmsi",
                                        "mcc",   "mnc",  "lac", "rac",  "sms", NULL };

struct page {
    struct arena *mem;
    struct buffer out;
};

static const char *scalar_text(struct arena *mem, const json_t *value)
{
    if (json_is_integer(value))
        return arena_printf(mem, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_boolean(value))
        return json_is_true(value) ? "yes" : "no";
    return json_is_string(value) ? json_string_value(value) : "";
}

const char *plain_value(struct arena *mem, const json_t *value)
{
    struct strings items = { 0 };
    for (size_t i = 0; i < json_array_size(value); i++)
        strings_add(mem, &items, scalar_text(mem, json_array_get(value, i)));
    return json_is_array(value) ? strings_join(mem, &items, ", ") : scalar_text(mem, value);
}

/* "puk_tries_left" as "PUK tries left". */
static const char *title_of(struct arena *mem, const char *key)
{
    struct strings words = { 0 };
    for (struct bytes rest = bytes_of(key); rest.len > 0;) {
        struct bytes word = ascii_take_until(&rest, '_');
        size_t capitals = ascii_is_among(arena_text(mem, word), acronyms) ? word.len : words.count == 0;
        strings_add(mem, &words,
                    arena_printf(mem, "%s%s", ascii_upper(mem, bytes_slice(word, 0, capitals)),
                                 arena_text(mem, bytes_slice(word, capitals, SIZE_MAX))));
    }
    return strings_join(mem, &words, " ");
}

static const char *cell_of(struct arena *mem, const json_t *value)
{
    char *cell = utf8_repair(mem, bytes_of(plain_value(mem, value)));
    for (char *at = cell; (at = strpbrk(at, "\t\r\n"));)
        *at = ' ';
    return cell;
}

static size_t width_of(const char *text)
{
    size_t width = 0;
    uint32_t character;
    for (struct bytes rest = bytes_of(text); utf8_take(&rest, &character);)
        width++;
    return width;
}

static void add_line(struct page *page, size_t indent, const char *text)
{
    buffer_printf(&page->out, "%*s%s\n", (int)indent, "", text);
}

/* Appends one column to the lines of a table, unless it is empty throughout. */
static void add_column(struct arena *mem, const json_t *rows, const char *key, struct buffer *lines)
{
    struct strings cells = { 0 };
    size_t widest = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        strings_add(mem, &cells, cell_of(mem, json_object_get(json_array_get(rows, i), key)));
        if (width_of(cells.items[i]) > widest)
            widest = width_of(cells.items[i]);
    }
    const char *title = title_of(mem, key);
    size_t width = COLUMN_GAP + (widest > strlen(title) ? widest : strlen(title));
    for (size_t i = 0; widest > 0 && i <= cells.count; i++) {
        const char *cell = i == 0 ? title : cells.items[i - 1];
        lines[i].mem = mem;
        buffer_printf(&lines[i], "%s%*s", cell, (int)(width - width_of(cell)), "");
    }
}

static void add_table(struct page *page, size_t indent, const json_t *rows)
{
    json_t *first = json_array_get(rows, 0);
    size_t line_count = json_array_size(rows) + 1;
    struct buffer *lines = ARENA_NEW(page->mem, struct buffer, line_count);
    for (void *at = json_object_iter(first); at; at = json_object_iter_next(first, at))
        add_column(page->mem, rows, json_object_iter_key(at), lines);
    for (size_t i = 0; i < line_count; i++) {
        while (lines[i].len > 0 && lines[i].data[lines[i].len - 1] == ' ')
            lines[i].len--;
        add_line(page, indent, arena_text(page->mem, buffer_bytes(&lines[i])));
    }
}

/* A list of numbers fits on a line. */
static bool needs_section(const json_t *value)
{
    return json_is_object(value) || (json_is_array(value) && !json_is_integer(json_array_get(value, 0)));
}

static bool is_flat(json_t *object)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        if (needs_section(json_object_iter_value(at)))
            return false;
    return true;
}

static void add_scalar(struct page *page, size_t indent, const char *title, const char *text)
{
    if (strlen(text) <= UNBROKEN_LEN || strchr(text, ' ')) {
        add_line(page, indent, arena_printf(page->mem, "%s: %s", title, text));
        return;
    }
    add_line(page, indent, arena_printf(page->mem, "%s:", title));
    for (struct bytes rest = bytes_of(text); rest.len > 0;) {
        struct bytes piece = utf8_prefix(rest, UNBROKEN_LEN);
        add_line(page, indent + INDENT, arena_text(page->mem, piece));
        rest = bytes_slice(rest, piece.len, SIZE_MAX);
    }
}

static void add_object(struct page *page, size_t indent, json_t *object);

static void add_list(struct page *page, size_t indent, const json_t *list)
{
    if (json_is_object(json_array_get(list, 0)) && is_flat(json_array_get(list, 0))) {
        add_table(page, indent, list);
        return;
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *item = json_array_get(list, i);
        if (i > 0 && json_is_object(item))
            add_line(page, 0, "");
        if (json_is_object(item))
            add_object(page, indent, item);
        else
            add_line(page, indent, cell_of(page->mem, item));
    }
}

static void add_section(struct page *page, size_t indent, const char *title, json_t *value)
{
    size_t start = page->out.len;
    buffer_printf(&page->out, "%s%*s%s:\n", indent == 0 && start > 0 ? "\n" : "", (int)indent, "", title);
    size_t body = page->out.len;
    if (json_is_object(value))
        add_object(page, indent + INDENT, value);
    else
        add_list(page, indent + INDENT, value);
    if (page->out.len == body)
        page->out.len = start;
}

static void add_object(struct page *page, size_t indent, json_t *object)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *title = title_of(page->mem, json_object_iter_key(at));
        json_t *value = json_object_iter_value(at);
        if (needs_section(value))
            add_section(page, indent, title, value);
        else if (*cell_of(page->mem, value))
            add_scalar(page, indent, title, cell_of(page->mem, value));
    }
}

struct bytes plain_report(struct arena *mem, json_t *document)
{
    struct page page = { .mem = mem, .out.mem = mem };
    add_object(&page, 0, document);
    return buffer_bytes(&page.out);
}
