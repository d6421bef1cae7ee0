#include "sync/fleet/fleet.h"

#include <string.h>

#include "sync/book/directories.h"
#include "sync/fleet/labels.h"

bool fleet_register(struct arena *mem, struct db *db, const struct principal *who, const char *iccid,
                    const struct card_change *fields, struct card_record *card, struct error *err)
{
    if (!db_begin(db, err))
        return false;
    bool ok =
        cards_register(mem, db, who, iccid, fields, card, err) && labels_follow(mem, db, who, card, "", err);
    return db_end(db, ok, err);
}

bool fleet_change(struct arena *mem, struct db *db, const struct principal *who, struct card_record *card,
                  const struct card_change *change, struct error *err)
{
    struct card_record before;
    if (!db_begin(db, err))
        return false;
    bool ok = cards_find(mem, db, who, card->iccid, &before, err) &&
              cards_change(mem, db, who, card, change, err) &&
              labels_follow(mem, db, who, card, before.label, err);
    return db_end(db, ok, err);
}

bool fleet_attach(struct db *db, const struct principal *who, const struct card_record *card,
                  const struct fleet_attachment *attachment, struct error *err)
{
    const struct book *directory = attachment->directory;
    const char *kind = attachment->is_attached && !attachment->kind ? BOOK_KIND_GLOBAL : attachment->kind;
    bool was_by_label = false;
    if (!db_begin(db, err))
        return false;
    bool ok = attachment->is_attached ? directories_attach(db, who, directory, card, kind, err)
                                      : directories_detach(db, who, directory, card, kind, err);
    return db_end(
        db, ok && db_label_attachment_delete(db, card->iccid, directory->id, kind, &was_by_label, err), err);
}

/* One operation on a list of cards; each step uses its own members. */
struct batch {
    struct arena *mem;
    struct db *db;
    const struct principal *who;
    const struct card_change *change;
    const struct fleet_attachment *attachment;
    struct strings *known;
};

typedef bool batch_step(struct arena *scratch, const struct batch *batch, const char *iccid,
                        struct error *err);

static bool run_batch(const struct batch *batch, const struct strings *iccids, batch_step *step,
                      struct error *err)
{
    if (iccids->count > FLEET_LIST_LIMIT) {
        error_record(err, ERROR_TOO_LARGE, "iccids", "one request takes up to %d cards", FLEET_LIST_LIMIT);
        return false;
    }
    if (!db_begin(batch->db, err))
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < iccids->count; i++) {
        struct arena scratch = { 0 };
        ok = step(&scratch, batch, iccids->items[i], err);
        arena_release(&scratch);
        if (!ok && (!err->field || strcmp(err->field, "iccid") == 0))
            error_blame_field(err, arena_printf(batch->mem, "iccids[%zu]", i));
    }
    return db_end(batch->db, ok, err);
}

static bool register_one(struct arena *scratch, const struct batch *batch, const char *iccid,
                         struct error *err)
{
    struct card_record card;
    if (fleet_register(scratch, batch->db, batch->who, iccid, batch->change, &card, err))
        return true;
    strings_add(batch->mem, batch->known, iccid);
    return err->kind == ERROR_CONFLICT;
}

static bool change_one(struct arena *scratch, const struct batch *batch, const char *iccid, struct error *err)
{
    struct card_record card = { .iccid = iccid };
    return fleet_change(scratch, batch->db, batch->who, &card, batch->change, err);
}

static bool attach_one(struct arena *scratch, const struct batch *batch, const char *iccid, struct error *err)
{
    struct card_record card;
    return cards_find(scratch, batch->db, batch->who, iccid, &card, err) &&
           fleet_attach(batch->db, batch->who, &card, batch->attachment, err);
}

bool fleet_register_all(struct arena *mem, struct db *db, const struct principal *who,
                        const struct strings *iccids, const struct card_change *fields, struct strings *known,
                        struct error *err)
{
    return run_batch(&(struct batch){ mem, db, who, .change = fields, .known = known }, iccids, register_one,
                     err);
}

bool fleet_change_all(struct arena *mem, struct db *db, const struct principal *who,
                      const struct strings *iccids, const struct card_change *change, struct error *err)
{
    return run_batch(&(struct batch){ mem, db, who, .change = change }, iccids, change_one, err);
}

bool fleet_attach_all(struct arena *mem, struct db *db, const struct principal *who,
                      const struct strings *iccids, const struct fleet_attachment *attachment,
                      struct error *err)
{
    return run_batch(&(struct batch){ mem, db, who, .attachment = attachment }, iccids, attach_one, err);
}
