#include "tests/fuzz/support/vcards.h"

#include "codec/text/utf8.h"
#include "codec/vcard/repair.h"
#include "tests/fuzz/support/fuzz.h"

struct vcard *must_be_valid_vcard(struct arena *mem, struct bytes text)
{
    struct repaired_vcard repaired;
    struct error err = { 0 };
    assert(utf8_is_clean(text));
    must_succeed(vcard_repair(mem, text, NULL, &repaired, &err), &err);
    must_match(repaired.text, text);
    return repaired.card;
}
