/* A card that is scribbled on between syncs, some of them torn, while a client edits its book. However odd
 * the card, a sync must succeed, serve valid vCards and come to rest. */
#include "sync/book/contacts.h"
#include "sync/engine/engine.h"
#include "tests/fuzz/support/cards.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/store.h"

enum {
    MOST_EVENTS = 24,
    MOST_PROPERTIES = 6,
    MOST_STEPS_BEFORE_TEAR = 16,
    SYNCS_TO_REST = 3,
    CLIENT_CONTACTS = 4,
};

enum event {
    EVENT_SCRIBBLE,
    EVENT_PUT,
    EVENT_DELETE,
    EVENT_SYNC,
    EVENT_TEAR,
    EVENT_KINDS,
};

struct scene {
    struct arena *mem;
    struct db *db;
    struct snapshot card;
    struct book book; /* the global one; its id is 0 until a sync has made it */
};

/* Gives the length of the plan, of which the card takes at most `most_steps`. */
static size_t sync_card(struct scene *scene, size_t most_steps)
{
    const struct engine_options options = { .has_pin2 = true, .has_hidden_key = true, .never_holds = true };
    struct engine_job job;
    struct error err = { 0 };
    if (!engine_prepare(scene->mem, scene->db, &scene->card, &options, &job, &err)) {
        must_succeed(err.kind == ERROR_MALFORMED || err.kind == ERROR_UNSUPPORTED,
                     &err); /* it has no ICCID */
        return 0;
    }
    size_t done = size_min(most_steps, job.plan.count);
    plan_apply(&job.plan, done, &scene->card);
    must_succeed(engine_confirm(scene->db, job.iccid, job.id, done, &err) &&
                     books_find(scene->mem, scene->db, &principal_operator, job.iccid, &scene->book, &err),
                 &err);
    return job.plan.count;
}

static struct bytes draw_vcard(struct arena *mem, struct bytes *input, const char *uid)
{
    static const char *const names[] = { "FN",   "TEL",        "TEL;TYPE=WORK", "EMAIL", "NICKNAME",
                                         "IMPP", "CATEGORIES", "NOTE",          "N" };
    struct strings lines = { 0 };
    for (size_t left = draw_below(input, MOST_PROPERTIES); left > 0; left--) {
        const char *name = names[draw_below(input, COUNT_OF(names))];
        strings_add(mem, &lines, arena_printf(mem, "%s:%s\r\n", name, draw_text(mem, input)));
    }
    return bytes_of(arena_printf(mem, "BEGIN:VCARD\r\nVERSION:3.0\r\nUID:%s\r\n%sEND:VCARD\r\n", uid,
                                 strings_join(mem, &lines, "")));
}

static void act_as_client(struct scene *scene, struct bytes *input, bool deletes)
{
    const char *name = arena_printf(scene->mem, "%zu", draw_below(input, CLIENT_CONTACTS));
    struct contact_outcome outcome;
    struct error err = { 0 };
    if (deletes) {
        may_fail(contacts_delete(scene->db, &principal_operator, &scene->book, name, (struct conditions){ 0 },
                                 &err),
                 &err);
        return;
    }
    struct contact_put put = { name, draw_vcard(scene->mem, input, name) };
    may_fail(contacts_put(scene->mem, scene->db, &principal_operator, &scene->book, &put, &outcome, &err),
             &err);
}

static void draw_event(struct scene *scene, struct bytes *input)
{
    enum event event = (enum event)draw_below(input, EVENT_KINDS);
    if (event == EVENT_SCRIBBLE)
        draw_scribble(scene->mem, input, &scene->card);
    else if (event == EVENT_SYNC || event == EVENT_TEAR)
        sync_card(scene, event == EVENT_SYNC ? SIZE_MAX : draw_below(input, MOST_STEPS_BEFORE_TEAR));
    else if (scene->book.id != 0)
        act_as_client(scene, input, event == EVENT_DELETE);
}

void fuzz(struct arena *mem, struct bytes input)
{
    const struct fuzz_store *store = store_begin();
    struct scene scene = { mem, store->db, draw_profile(mem, &input).snapshot };
    for (size_t i = 0; i < MOST_EVENTS && input.len > 0; i++)
        draw_event(&scene, &input);
    for (size_t syncs = 1; sync_card(&scene, SIZE_MAX) > 0; syncs++)
        assert(syncs < SYNCS_TO_REST);
    must_hold_valid_vcards(mem, scene.db, &scene.book);
    store_undo(store);
}
