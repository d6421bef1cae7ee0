#include "codec/vcard/stream.h"

#include "codec/text/ascii.h"
#include "codec/vcard/syntax.h"

struct vcard_pieces vcard_split(struct arena *mem, struct bytes stream)
{
    struct vcard_pieces pieces = { 0 };
    struct vcard_piece *piece = NULL; /* the one being read, if any */
    struct bytes previous = { 0 };
    bool is_nested = false;
    for (size_t number = 1; stream.len > 0; number++) {
        struct bytes before = stream, line = ascii_take_line(&stream);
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
