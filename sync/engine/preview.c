#include "sync/engine/preview.h"

#include <string.h>

#include "codec/sim/edit/editor.h"
#include "db/links.h"
#include "sync/engine/snapshots.h"

bool preview_sync(struct arena *mem, struct db *db, const char *iccid, const struct snapshot *snapshot,
                  const struct engine_options *options, struct engine_job *job, struct error *err)
{
    struct snapshot last;
    if ((!snapshot && !snapshots_last(mem, db, iccid, &last, err)) || !db_begin(db, err))
        return false;
    bool ok = engine_prepare(mem, db, snapshot ? snapshot : &last, options, job, err);
    db_end(db, false, err);
    return ok;
}

/* On a full card, any entry's slot shows as well as a free one how the part would fit. */
static struct slot *make_room(struct editor *editor, enum record_format format)
{
    LIST_FOR_EACH (struct slot, slot, &editor->book->slots) {
        if (slot->set->format == format) {
            editor_erase(editor, slot);
            return slot;
        }
    }
    return NULL;
}

static void preview_part(struct editor *editor, const struct part *part, struct contact_preview *preview)
{
    struct slot *slot = editor_free_slot(editor, part->format);
    preview->is_overflow |= !slot && preview->stored.count == 0;
    if (!slot)
        slot = make_room(editor, part->format);
    if (slot && editor_store(editor, slot, &part->entry, &preview->shortfalls))
        *LIST_PUSH(editor->book->mem, &preview->stored) = (struct part){ part->format, slot->entry };
}

bool preview_contact(struct arena *mem, struct db *db, const struct book *book, int64_t contact_id,
                     const struct vcard *card, struct contact_preview *preview, struct error *err)
{
    struct snapshot last;
    struct links links = { 0 };
    if (!book->iccid)
        return error_set(err, ERROR_NOT_FOUND, "the book is on no card");
    if (!snapshots_last(mem, db, book->iccid, &last, err) ||
        (contact_id != 0 && !db_links_list(mem, db, book->id, contact_id, &links, err)))
        return false;
    struct layouts layouts = layouts_find(mem, &last);
    const struct layout *layout = layouts_get(&layouts, book->public_id + strlen(book->iccid));
    if (!layout)
        return error_set(err, ERROR_NOT_FOUND, "the card did not have this book when it was last read");

    struct editor editor = { .book = phonebook_decode(mem, layout) };
    LIST_FOR_EACH (const struct link, link, &links) {
        struct slot *own = phonebook_slot(editor.book, (uint16_t)link->slot);
        if (own)
            editor_erase(&editor, own);
    }
    struct projection_options options = projection_options_of(book);
    struct parts parts = projection_parts(card, &(struct strings){ 0 }, layout, &options);
    *preview = (struct contact_preview){ 0 };
    for (size_t i = 0; !vcard_is_group(card) && i < parts.count; i++)
        preview_part(&editor, &parts.items[i], preview);
    return true;
}
