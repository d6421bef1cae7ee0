#include "codec/vcard/signature.h"

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

enum {
    BITS = 63 /* which keeps it positive */
};

/* What address book programs search. Each further one would leave fewer bits clear. */
static const char *const covered_names[] = { "FN", "N", "NICKNAME", "EMAIL", "TEL", NULL };

static int64_t bits_of(struct bytes folded)
{
    int64_t bits = 0;
    for (size_t at = 0; at + 1 < folded.len; at++)
        bits |= INT64_C(1) << bytes_hash(bytes_slice(folded, at, 2)) % BITS;
    return bits;
}

static int64_t signature_of(const struct vcard *card)
{
    int64_t bits = 0;
    for (const struct vcard_property *property = card->first; property; property = property->next)
        if (ascii_is_among(property->name, covered_names))
            bits |= bits_of(bytes_of(utf8_fold(card->mem, vcard_text(property))));
    return bits;
}

int64_t vcard_signature(struct bytes text)
{
    struct arena mem = { 0 };
    struct vcard *card;
    struct error unreadable;
    int64_t bits = vcard_parse(&mem, text, &card, &unreadable) ? signature_of(card) : INT64_MAX;
    arena_release(&mem);
    return bits;
}

int64_t vcard_signature_needed(const char *name, struct bytes key)
{
    return ascii_is_among(name, covered_names) ? bits_of(key) : 0;
}
