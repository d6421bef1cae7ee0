/* A whole visit, in real APDUs, meets each kind of fault at each of its exchanges in turn. The next visit
 * must finish the job with nothing lost, doubled or leaked. */
#include "tests/unit/sync/support/desk.h"

#include "card/virtual/virtual.h"
#include "codec/image/profile.h"
#include "sync/reader/visit.h"

#define LONG_NUMBER "123456789012345678901"

enum fault {
    PULLED_BEFORE,
    PULLED_AFTER, /* the command takes effect, but its answer is lost */
    RESET_BY_ANOTHER,
    MEMORY_FAULT, /* 6581, from this exchange on */
    FAULT_COUNT,
};

struct scene {
    struct desk desk;
    struct image image;
    struct virtual_card card;
    enum fault fault;
    size_t fault_at, exchanges; /* from 1; 0 is never */
};

static bool begin(void *self, bool *was_disturbed, struct error *err)
{
    (void)self, (void)err;
    *was_disturbed = false;
    return true;
}

static bool exchange(void *self, struct bytes command, struct raw_reply *reply, struct error *err)
{
    struct scene *scene = self;
    bool is_faulty = ++scene->exchanges >= scene->fault_at && scene->fault_at != 0;
    if (!is_faulty || (scene->fault == PULLED_AFTER && scene->exchanges == scene->fault_at))
        virtual_answer(&scene->card, command, reply);
    if (!is_faulty)
        return true;
    if (scene->fault == MEMORY_FAULT) {
        *reply = (struct raw_reply){ { 0x65, 0x81 }, 2 };
        return true;
    }
    return error_set(err, scene->fault == RESET_BY_ANOTHER ? ERROR_CARD_CHANGED : ERROR_CARD_GONE, "a fault");
}

static bool end(void *self, bool resets_card, struct error *err)
{
    (void)self, (void)resets_card, (void)err;
    return true;
}

static void close_card(void *self, bool resets_card)
{
    (void)self, (void)resets_card;
}

static bool visit_with(struct scene *scene, struct backend backend, struct error *err)
{
    static const struct transport_ops ops = { begin, exchange, end, close_card };
    virtual_reset(&scene->card);
    scene->exchanges = 0;
    struct visit visit = { backend,
                           card_open((struct transport){ &ops, scene }, (struct card_observer){ 0 }) };
    bool ok = visit_sync(test_mem, &visit, VISIT_READ_AFRESH, &scene->desk.job, err);
    visit_forget(&visit);
    card_close(visit.card);
    return ok;
}

static void visit_soundly(struct scene *scene)
{
    struct error err;
    scene->fault_at = 0;
    expect_ok(visit_with(scene, backend_of_store(scene->desk.db), &err), &err);
}

/* A card for which a deletion, a change and an addition are waiting. */
static struct scene *set_scene(struct db *db)
{
    static unsigned serial;
    struct scene *scene = ARENA_NEW(test_mem, struct scene, 1);
    const char *iccid = arena_printf(test_mem, "8999%015u", ++serial);
    scene->image = (struct image){ .snapshot = *card_make((struct card_shape){ PBR_SJA2, .iccid = iccid }) };
    LIST_FOR_EACH (struct sim_file, file, &scene->image.snapshot.files)
        file->update = ACCESS_PIN;
    scene->card.image = &scene->image;
    scene->desk = (struct desk){ db, &scene->image.snapshot, iccid, "" };
    desk_sync(&scene->desk);
    client_put(&scene->desk, "gone", "FN:Gone|TEL:" LONG_NUMBER "|EMAIL:g@x");
    client_put(&scene->desk, "edit", "FN:Edit|TEL:1|TEL;TYPE=WORK:2");
    desk_sync(&scene->desk);
    client_delete(&scene->desk, "gone");
    client_put(&scene->desk, "edit", "FN:Edit|TEL:" LONG_NUMBER "|EMAIL:e@x");
    client_put(&scene->desk, "new", "FN:New|TEL:3|TEL;TYPE=HOME:4|CATEGORIES:Kin");
    return scene;
}

static void expect_recovery(struct scene *scene, const char *served)
{
    expect_text("after the fault", client_list(&scene->desk), served);
    visit_soundly(scene);
    expect_text("after recovery", client_list(&scene->desk), served);
    expect_text("a further sync", desk_sync(&scene->desk), "");
    expect_card(&scene->desk,
                "name=New|number=3|extra=4/Home|group=Kin; name=Edit|number=" LONG_NUMBER "|email=e@x");
}

static void every_exchange_may_fail(void **state)
{
    (void)state;
    struct desk store = desk_open((struct card_shape){ 0 });
    struct scene *sound = set_scene(store.db);
    visit_soundly(sound);
    assert_true(sound->desk.job.plan.count > 0 && sound->exchanges > sound->desk.job.plan.count);
    for (size_t run = 0; run < sound->exchanges * FAULT_COUNT; run++) {
        struct scene *scene = set_scene(store.db);
        const char *served = client_list(&scene->desk);
        struct error err;
        scene->fault = run % FAULT_COUNT;
        scene->fault_at = 1 + run / FAULT_COUNT;
        if (visit_with(scene, backend_of_store(store.db), &err))
            fail_msg("fault %d at exchange %zu went unnoticed", scene->fault, scene->fault_at);
        expect_recovery(scene, served);
    }
    desk_close(&store);
}

static bool refuse_to_prepare(void *self, struct arena *mem, const struct snapshot *snapshot,
                              const struct engine_options *options, struct engine_job *job, struct error *err)
{
    (void)self, (void)mem, (void)snapshot, (void)options, (void)job;
    return error_set(err, ERROR_FULL, "the disk is full");
}

static bool refuse_to_conclude(void *self, const struct visit_outcome *outcome,
                               struct visit_remainder *remainder, struct error *err)
{
    (void)self, (void)outcome, (void)remainder;
    return error_set(err, ERROR_BUSY, "the store is busy");
}

static void the_store_may_fail_before_or_after_the_writes(void **state)
{
    (void)state;
    struct desk store = desk_open((struct card_shape){ 0 });
    for (int is_after = 0; is_after <= 1; is_after++) {
        struct scene *scene = set_scene(store.db);
        const char *served = client_list(&scene->desk), *before = card_entries(scene->desk.card, "");
        struct backend_ops failing = *backend_of_store(store.db).ops;
        struct error err;
        if (is_after)
            failing.conclude = refuse_to_conclude;
        else
            failing.prepare = refuse_to_prepare;
        assert_false(visit_with(scene, (struct backend){ &failing, store.db }, &err));
        if (!is_after)
            expect_text("without a journal nothing is written", card_entries(scene->desk.card, ""), before);
        expect_recovery(scene, served);
    }
    desk_close(&store);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_exchange_may_fail),
        cmocka_unit_test(the_store_may_fail_before_or_after_the_writes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
