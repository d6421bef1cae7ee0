/* The plan is written to a card that agrees to everything and takes notes, so that the script cannot differ
 * from what we would send. */
#include "card/script.h"

#include "base/hex.h"
#include "card/ef.h"
#include "card/select.h"
#include "card/session.h"
#include "codec/sim/dir.h"

static bool note_command(void *out, struct bytes command, struct raw_reply *reply, struct error *err)
{
    (void)err;
    for (size_t i = 0; i < command.len; i++)
        buffer_printf(out, "%02X%c", command.data[i], i + 1 < command.len ? ' ' : '\n');
    *reply = (struct raw_reply){ { 0x90, 0x00 }, 2 };
    return true;
}

static bool note_plan(struct card *card, struct buffer *out, const struct snapshot *snapshot,
                      const struct plan *plan, struct error *err)
{
    struct applications usims = dir_usims(&card->mem, snapshot);
    struct reply reply;
    if (usims.count > 0 && !select_file(card, usims.items[0].path, &reply, err))
        return false;
    buffer_add_text(out, "# Verify here the PINs that the card needs.\n");
    for (size_t i = 0; i < plan->count; i++) {
        const struct plan_step *step = &plan->items[i];
        buffer_printf(out, "# step %zu: record %zu of %s, which holds %s\n", i + 1, step->record, step->path,
                      hex_encode(&card->mem, step->old_bytes));
        if (!ef_write_record(card, snapshot_find(snapshot, step->path), step->record, step->new_bytes, err))
            return false;
    }
    return true;
}

bool script_of_plan(struct buffer *out, const struct snapshot *snapshot, const struct plan *plan,
                    struct error *err)
{
    static const struct transport_ops note_taker = { .exchange = note_command };
    struct card card = { .transport = { &note_taker, out }, .identity.is_2g = snapshot->is_2g };
    bool ok = plan->count == 0 || note_plan(&card, out, snapshot, plan, err);
    arena_release(&card.mem);
    return ok;
}
