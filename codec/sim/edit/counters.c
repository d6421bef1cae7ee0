/* The editor's part in synchronisation: EF_UID, EF_PUID, EF_CC and EF_PSC (TS 31.102 4.4.2.12). */
#include "codec/sim/edit/editor.h"

#include "base/buffer.h"

enum {
    COUNTER_LAST = 0xFFFF
};

/* Writes the value into the first `len` bytes of a record, high byte first. */
static void write_value(struct arena *mem, struct plan *plan, struct sim_file *file, size_t record,
                        size_t len, uint32_t value)
{
    struct bytes old = sim_file_record(file, record);
    if (old.len < len)
        return;
    struct buffer content = { .mem = mem };
    for (size_t left = len; left > 0; left--)
        buffer_add_byte(&content, (uint8_t)(value >> (left - 1) * 8));
    buffer_add(&content, bytes_slice(old, len, old.len));
    plan_write(mem, plan, file, record, buffer_bytes(&content));
}

static bool takes_uid(const struct editor *editor, const struct slot *slot)
{
    return editor->book->layout->puid && sim_file_record(slot->set->files[ROLE_UID], slot->record).len > 0;
}

static void write_uid(struct editor *editor, struct slot *slot, uint16_t uid)
{
    write_value(editor->book->mem, &editor->plan, slot->set->files[ROLE_UID], slot->record, sizeof uid, uid);
    slot->uid = uid;
}

void editor_renumber(struct editor *editor)
{
    editor->has_renumbered = true;
    editor->last_uid = 0;
    /* A free slot loses its old UID too, or a phone that ignores UIDs would bring it back as a double. */
    LIST_FOR_EACH (struct slot, slot, &editor->book->slots)
        if (takes_uid(editor, slot))
            write_uid(editor, slot, slot->state == SLOT_FREE ? 0 : ++editor->last_uid);
}

/* Some writers hand out UIDs and leave EF_PUID behind. But FFFF is what a file that was never set
 * up holds. */
static uint16_t highest_uid(const struct editor *editor, const struct slot *but)
{
    uint16_t highest = (uint16_t)sim_file_counter(editor->book->layout->puid);
    LIST_FOR_EACH (const struct slot, slot, &editor->book->slots)
        if (slot != but && slot->state != SLOT_FREE && slot->uid > highest && slot->uid != COUNTER_LAST)
            highest = slot->uid;
    return highest;
}

void editor_assign_uid(struct editor *editor, struct slot *slot)
{
    if (!takes_uid(editor, slot))
        return;
    uint16_t last = editor->last_uid ? editor->last_uid : highest_uid(editor, slot);
    if (last == COUNTER_LAST) {
        editor_renumber(editor);
        return;
    }
    editor->last_uid = last + 1;
    write_uid(editor, slot, editor->last_uid);
}

bool editor_has_sound_uid(const struct editor *editor, const struct slot *slot)
{
    if (!takes_uid(editor, slot))
        return true;
    LIST_FOR_EACH (const struct slot, other, &editor->book->slots)
        if (other != slot && other->state != SLOT_FREE && other->uid == slot->uid)
            return false;
    if (slot->uid == COUNTER_LAST)
        return editor->last_uid == COUNTER_LAST ||
               sim_file_counter(editor->book->layout->puid) == COUNTER_LAST;
    return slot->uid != 0;
}

static void write_counters(const struct editor *editor, struct plan *plan)
{
    struct arena *mem = editor->book->mem;
    const struct layout *layout = editor->book->layout;
    /* A plan that only finishes a torn one still tells others that the book has changed. */
    uint32_t cc = sim_file_counter(layout->cc) + (uint32_t)(editor->change_count ? editor->change_count : 1);
    bool has_wrapped = cc > COUNTER_LAST;
    if (has_wrapped || editor->has_renumbered) {
        /* The clause says "mod FFFFFFFF", not 2^32. One step serves for both causes. */
        uint64_t psc = ((uint64_t)sim_file_counter(layout->psc) + 1) % UINT32_MAX;
        write_value(mem, plan, layout->psc, 1, layout->psc->record_len, (uint32_t)psc);
    }
    write_value(mem, plan, layout->cc, 1, layout->cc->record_len, has_wrapped ? cc - COUNTER_LAST : cc);
    if (editor->last_uid || editor->has_renumbered)
        write_value(mem, plan, layout->puid, 1, layout->puid->record_len, editor->last_uid);
}

struct plan editor_finish(struct editor *editor)
{
    struct plan whole = { 0 };
    if (editor->book->layout->cc && editor->plan.count > 0)
        write_counters(editor, &whole);
    plan_append(editor->book->mem, &whole, &editor->plan);
    return whole;
}
