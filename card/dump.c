#include "card/dump.h"

#include "card/image_file.h"
#include "card/read.h"

bool card_dump(struct card *card, const char *path, struct error *err)
{
    struct arena mem = { 0 };
    struct snapshot snapshot;
    bool ok = card_begin(card, err) &&
              card_end(card, card_read(&mem, card, READ_BOOKS | READ_DETAILS, &snapshot, err), err);
    if (ok) {
        struct image image = image_of(snapshot);
        ok = image_save(path, &image, err);
    }
    arena_release(&mem);
    return ok;
}
