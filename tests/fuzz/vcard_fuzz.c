/* Up to three vCards: ours, and a phone's before and after an edit. Ours is repaired, converted, turned to
 * JSON and back, and merged with the others. Whatever comes of that must still be one vCard. */
#include "codec/calendar/feed.h"
#include "codec/text/utf8.h"
#include "codec/vcard/absorb.h"
#include "codec/vcard/convert.h"
#include "codec/vcard/json.h"
#include "codec/vcard/repair.h"
#include "sync/engine/merge.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/vcards.h"

/* NULL if it is no vCard. */
static struct vcard *read_repaired(struct arena *mem, struct bytes text)
{
    struct vcard *card;
    struct repaired_vcard repaired;
    struct error err = { 0 };
    if (!may_fail(vcard_parse(mem, text, &card, &err), &err))
        return NULL;
    must_succeed(vcard_repair(mem, text, "spare-uid", &repaired, &err), &err);
    return must_be_valid_vcard(mem, repaired.text);
}

static struct vcard *reread(const struct vcard *card)
{
    struct vcard *copy = NULL;
    struct error err = { 0 };
    must_succeed(vcard_parse(card->mem, vcard_write(card), &copy, &err), &err);
    return copy;
}

static void must_convert(struct vcard *card)
{
    for (enum vcard_version version = VCARD_2_1; version <= VCARD_4_0; version++) {
        struct vcard *converted = reread(vcard_convert(card, version));
        assert(converted->version == version);
        must_match_text(vcard_bare_uid(vcard_uid(converted)), vcard_bare_uid(vcard_uid(card)));
        assert(vcard_is_group(converted) == vcard_is_group(card));
    }
}

/* Whoever saves a form without touching it has changed nothing. */
static void must_survive_its_own_json(const struct vcard *card)
{
    struct vcard *patched = reread(card);
    struct error err = { 0 };
    json_t *json = vcard_to_json(card);
    if (may_fail(vcard_patch_json(patched, json, &err), &err))
        must_match(vcard_write(patched), vcard_write(card));
    must_render(json);
}

static void must_merge(const struct vcard *ours, struct vcard *sent, struct vcard *returned)
{
    struct vcard *merged = reread(ours);
    merge_vcard(merged, sent, returned, MERGE_OURS_WIN);
    must_match_text(vcard_uid(reread(merged)), vcard_uid(ours));

    merged = reread(ours);
    assert(!merge_vcard(merged, returned, returned, MERGE_THEIRS_WIN));

    merged = reread(ours);
    vcard_absorb(merged, returned);
    struct vcard *again = reread(merged);
    vcard_absorb(again, returned);
    must_match(vcard_write(again), vcard_write(merged));
}

void fuzz(struct arena *mem, struct bytes input)
{
    struct vcard *ours = read_repaired(mem, draw_part(&input));
    struct vcard *returned = read_repaired(mem, draw_part(&input));
    struct vcard *sent = read_repaired(mem, input);
    if (!ours)
        return;
    must_convert(ours);
    must_survive_its_own_json(ours);
    assert(utf8_is_valid(feed_of_birthdays(mem, "Friends", &(struct vcards){ &ours, 1 }, 0)));
    if (returned)
        must_merge(ours, sent, returned);
}
