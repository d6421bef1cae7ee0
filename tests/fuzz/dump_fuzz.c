/* What pySim-shell wrote, as a script or as JSON. Whatever is accepted must make a sound image. */
#include "tests/fuzz/support/cards.h"
#include "tests/fuzz/support/fuzz.h"

void fuzz(struct arena *mem, struct bytes input)
{
    struct image dump, again;
    struct error err = { 0 };
    if (!may_fail(image_decode(mem, input, &dump, &err), &err))
        return;
    must_inspect(mem, &dump.snapshot);
    struct image image = image_of(dump.snapshot);
    must_succeed(image_decode(mem, image_encode(mem, &image), &again, &err), &err);
    must_be_same_card(&again.snapshot, &dump.snapshot);
}
