/* A card image, which is also what an agent sends, and the plan that an agent is sent. */
#include "codec/image/files_json.h"
#include "tests/fuzz/support/cards.h"
#include "tests/fuzz/support/fuzz.h"

static void fuzz_image(struct arena *mem, const json_t *json)
{
    struct image image, again;
    struct error err = { 0 };
    if (!may_fail(image_from_json(mem, json, &image, &err), &err))
        return;
    must_inspect(mem, &image.snapshot);
    must_succeed(image_decode(mem, image_encode(mem, &image), &again, &err), &err);
    must_be_same_card(&again.snapshot, &image.snapshot);
}

static void fuzz_plan(struct arena *mem, const json_t *json)
{
    struct plan plan = { 0 };
    struct error err = { 0 };
    if (may_fail(plan_from_json(mem, json, &plan, &err), &err))
        must_render(plan_to_json(&plan));
}

void fuzz(struct arena *mem, struct bytes input)
{
    json_t *json = json_loadb(arena_text(mem, input), input.len, 0, NULL);
    fuzz_image(mem, json);
    fuzz_plan(mem, json);
    json_decref(json);
}
