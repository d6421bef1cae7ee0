#include "codec/vcard/stream.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/syntax.h"

#define END "END:VCARD"

enum {
    DOS_END_OF_FILE = 0x1A
};

static bool is_end_mark(uint8_t byte)
{
    return byte == '\0' || byte == DOS_END_OF_FILE;
}

/* Files that were joined end to end may have the last one's end mark before a card, or no line end at all. */
static struct bytes take_line(struct bytes *stream, size_t *lines_ended)
{
    struct bytes line, rest = *stream;
    if (ascii_starts_with(rest, END) && bytes_take(&rest, strlen(END), &line)) {
        struct bytes next = utf8_skip_mark(rest);
        if (next.len > 0 && (is_end_mark(next.data[0]) || ascii_starts_with(next, "BEGIN:"))) {
            *stream = rest;
            return line;
        }
    }
    ++*lines_ended;
    return ascii_take_line(stream);
}

struct vcard_pieces vcard_split(struct arena *mem, struct bytes stream)
{
    struct vcard_pieces pieces = { 0 };
    struct vcard_piece *piece = NULL; /* the one being read, if any */
    struct bytes previous = { 0 };
    bool is_nested = false;
    for (size_t lines_ended = 0; stream.len > 0;) {
        while (!piece && stream.len > 0 && is_end_mark(stream.data[0]))
            stream = bytes_slice(stream, 1, SIZE_MAX);
        size_t number = lines_ended + 1;
        struct bytes before = stream, line = take_line(&stream, &lines_ended);
        bool is_in_card = piece && piece->is_card;
        /* Inside a card, an indented line is part of a value. */
        bool is_begin = vcard_is_boundary(is_in_card ? line : ascii_trim(line), "BEGIN");
        if (is_begin && is_in_card && vcard_is_nesting(previous)) {
            is_nested = true;
        } else if (is_begin || (!piece && ascii_trim(line).len > 0)) {
            piece = LIST_PUSH(mem, &pieces);
            *piece = (struct vcard_piece){ .text.data = before.data, .line = number, .is_card = is_begin };
            is_nested = false;
        }
        if (piece)
            piece->text.len += before.len - stream.len;
        if (is_in_card && vcard_is_boundary(line, "END")) {
            piece = is_nested ? piece : NULL;
            is_nested = false;
        }
        previous = line;
    }
    return pieces;
}
