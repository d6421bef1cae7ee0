#include "sync/engine/snapshots.h"

#include <zlib.h>

#include "codec/image/image.h"
#include "codec/sim/edit/editor.h"
#include "db/books.h"
#include "db/states.h"

enum {
    LENGTH_LEN = 4 /* the length of the image goes before its deflated bytes */
};

struct bytes snapshots_pack(struct arena *mem, const struct snapshot *snapshot)
{
    struct bytes text = image_encode(mem, &(struct image){ .snapshot = *snapshot });
    uLongf len = compressBound(text.len);
    uint8_t *packed = arena_alloc(mem, LENGTH_LEN + len, 1);
    for (size_t i = 0; i < LENGTH_LEN; i++)
        packed[i] = (uint8_t)(text.len >> (LENGTH_LEN - 1 - i) * 8);
    if (compress2(packed + LENGTH_LEN, &len, text.data, text.len, Z_BEST_SPEED) != Z_OK)
        memory_or_abort(NULL); /* with room for the worst case, nothing else can fail */
    return (struct bytes){ packed, LENGTH_LEN + len };
}

static bool unpack(struct arena *mem, struct bytes packed, struct snapshot *snapshot, struct error *err)
{
    struct bytes length = { 0 };
    bytes_take(&packed, LENGTH_LEN, &length);
    uLongf len = size_min(bytes_big_endian(length), IMAGE_SIZE_LIMIT);
    uint8_t *text = arena_alloc(mem, len + 1, 1);
    struct image image;
    if (uncompress(text, &len, packed.data, packed.len) != Z_OK)
        return error_set(err, ERROR_IO, "the stored snapshot of the card is damaged");
    if (!image_decode(mem, (struct bytes){ text, len }, &image, err))
        return error_prefix(err, "the stored snapshot of the card");
    *snapshot = image.snapshot;
    return true;
}

bool snapshots_last(struct arena *mem, struct db *db, const char *iccid, struct snapshot *snapshot,
                    struct error *err)
{
    struct bytes packed;
    return db_last_snapshot(mem, db, iccid, &packed, err) && unpack(mem, packed, snapshot, err);
}

static void blank_hidden_entries(struct arena *mem, struct snapshot *snapshot)
{
    struct layouts layouts = layouts_find(mem, snapshot);
    LIST_FOR_EACH (const struct layout, layout, &layouts) {
        if (layout->kind != SIM_BOOK_HIDDEN)
            continue;
        struct editor editor = { .book = phonebook_decode(mem, layout) };
        LIST_FOR_EACH (struct slot, slot, &editor.book->slots)
            if (slot->is_hidden)
                editor_erase(&editor, slot);
    }
}

bool snapshots_first(struct arena *mem, struct db *db, const char *iccid, struct snapshot *snapshot,
                     int64_t *time, struct error *err)
{
    struct bytes packed;
    struct books hidden = { 0 };
    struct book_filter filter = { .iccid = iccid, .kind = sim_book_kind_name(SIM_BOOK_HIDDEN), .limit = 1 };
    if (!db_first_snapshot(mem, db, iccid, &packed, time, err) || !unpack(mem, packed, snapshot, err) ||
        !db_books_list(mem, db, &filter, &hidden, err))
        return false;
    if (hidden.count == 0)
        blank_hidden_entries(mem, snapshot);
    return true;
}
