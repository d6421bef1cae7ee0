#include "tests/unit/codec/support/vcards.h"

struct vcard *parsed_vcard(const char *text)
{
    struct vcard *card = NULL;
    struct error err;
    if (!vcard_parse(test_mem, bytes_of(text), &card, &err))
        fail_msg("%s:\n%s", err.text, text);
    return card;
}

void expect_vcard(const char *row, const struct vcard *card, const char *wanted)
{
    expect_text(row, arena_text(test_mem, vcard_write(card)), wanted);
}
