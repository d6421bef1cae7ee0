#include "tests/unit/card/support/rig.h"

#include <string.h>

#include "codec/image/profile.h"

static struct card *open_card;

static bool begin(void *self, bool *was_disturbed, struct error *err)
{
    struct rig *rig = self;
    (void)err;
    *was_disturbed = rig->was_reset;
    rig->was_reset = false;
    return true;
}

static bool exchange(void *self, struct bytes command, struct raw_reply *reply, struct error *err)
{
    struct rig *rig = self;
    uint8_t ins = command.data[1];
    (void)err;
    rig->exchanges++;
    rig->writes += ins == INS_UPDATE_RECORD || ins == INS_UPDATE_BINARY;
    rig->pins_presented += (ins == INS_VERIFY || ins == INS_UNBLOCK) && command.len > APDU_HEADER_LEN;
    virtual_answer(&rig->virtual, command, reply);
    if (rig->meddle)
        rig->meddle(rig, command, reply);
    return true;
}

static void close_card(void *self, bool resets_card)
{
    struct rig *rig = self;
    if (resets_card)
        virtual_reset(&rig->virtual);
}

static bool end(void *self, bool resets_card, struct error *err)
{
    (void)err;
    close_card(self, resets_card);
    return true;
}

static void trace(void *self, const char *line)
{
    struct rig *rig = self;
    buffer_printf(&rig->trace, "%s\n", line);
}

struct rig *rig_make(const char *profile, size_t slots, size_t contacts)
{
    struct rig *rig = ARENA_NEW(test_mem, struct rig, 1);
    rig->image = profile_make(test_mem, profile_named(profile), RIG_ICCID, slots);
    profile_fill(test_mem, &rig->image, contacts);
    rig->virtual.image = &rig->image;
    rig->trace.mem = test_mem;
    virtual_reset(&rig->virtual);
    return rig;
}

bool rig_try_insert(struct rig *rig, struct error *err)
{
    static const struct transport_ops ops = { begin, exchange, end, close_card };
    card_close(open_card);
    rig->exchanges = rig->writes = 0;
    struct transport transport = { &ops, rig, rig->image.quirks[QUIRK_T1], rig->image.is_foreign };
    open_card = rig->card = card_open(transport, (struct card_observer){ .trace = trace, .self = rig });
    return card_begin(rig->card, err);
}

void rig_insert(struct rig *rig)
{
    struct error err;
    expect_ok(rig_try_insert(rig, &err), &err);
}

void rig_next_transaction(struct rig *rig, bool resets)
{
    struct error err;
    expect_ok(card_end(rig->card, true, &err), &err);
    rig->was_reset = resets;
    if (resets)
        virtual_reset(&rig->virtual);
    expect_ok(card_begin(rig->card, &err), &err);
}

struct snapshot rig_read(struct rig *rig, unsigned scope)
{
    struct snapshot snapshot;
    struct error err;
    expect_ok(card_read(test_mem, rig->card, scope, &snapshot, &err), &err);
    return snapshot;
}

void rig_reply(struct raw_reply *reply, const char *text)
{
    struct bytes bytes = hex(text);
    reply->len = bytes.len;
    if (bytes.len)
        memcpy(reply->bytes, bytes.data, bytes.len);
}

void expect_as_on_card(const char *row, const struct rig *rig, const struct snapshot *got)
{
    LIST_FOR_EACH (const struct sim_file, file, &got->files) {
        const struct sim_file *real = snapshot_find(&rig->image.snapshot, file->path);
        if (!real || real->structure != file->structure || real->record_len != file->record_len ||
            real->record_count != file->record_count ||
            (file->read != ACCESS_UNKNOWN && file->read != real->read))
            fail_msg("%s: %s has another shape on the card", row, file->path);
        else if (!file->data || memcmp(file->data, real->data, file->record_len * file->record_count) != 0)
            fail_msg("%s: %s has another content on the card", row, file->path);
    }
}

void expect_error(bool ok, const struct error *err, enum error_kind kind, const char *part_of_text)
{
    if (ok)
        fail_msg("it succeeded, instead of failing with \"%s\"", part_of_text);
    if (err->kind != kind || !strstr(err->text, part_of_text))
        fail_msg("\"%s\" of kind %d, instead of \"%s\" of kind %d", err->text, err->kind, part_of_text, kind);
}

int rig_tear_down(void **state)
{
    (void)state;
    card_close(open_card);
    open_card = NULL;
    return 0;
}
