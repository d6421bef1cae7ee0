#include "sync/engine/standing.h"

#include "base/hex.h"
#include "codec/sim/iccid.h"
#include "codec/text/ascii.h"
#include "db/links.h"
#include "db/states.h"

bool standing_of_book(struct arena *mem, struct db *db, const struct book *book,
                      struct book_standing *standing, struct error *err)
{
    struct book_state state;
    struct link_counts counts;
    *standing = (struct book_standing){ 0 };
    if (!book->iccid)
        return true;
    if (!db_book_state_get(mem, db, book->id, &state, err) || !db_links_count(db, book->id, &counts, err))
        return false;
    *standing = (struct book_standing){
        .is_known = state.is_known,
        .pbid = state.now.pbid.len > 0 ? hex_encode(mem, state.now.pbid) : NULL,
        .psc = bytes_big_endian(bytes_slice(state.now.pbid, ICCID_LEN, SIZE_MAX)),
        .cc = state.now.cc,
        .puid = state.now.puid,
        .capacity = (size_t)state.capacity,
        .used = (size_t)state.now.used,
        .pending = counts.pending,
        .overflow = counts.overflow,
        .is_held = state.is_held,
        .lost = counts.lost,
        .is_withheld = state.is_withheld,
        .needs_pin2 = state.needs_pin2,
    };
    for (struct bytes rest = bytes_of(state.warnings); rest.len > 0;)
        strings_add(mem, &standing->warnings, arena_text(mem, ascii_take_line(&rest)));
    return true;
}

const char *standing_name(enum standing standing)
{
    static const char *const names[] = {
        [STANDING_ON_CARD] = "on_card", [STANDING_PENDING] = "pending", [STANDING_OVERFLOW] = "overflow",
        [STANDING_HELD] = "held",       [STANDING_GROUP] = "group",
    };
    return names[standing];
}

static enum standing judge(const struct contact *contact, const struct links *links)
{
    if (contact->is_group)
        return STANDING_GROUP;
    enum standing standing = links->count > 0 ? STANDING_ON_CARD : STANDING_PENDING;
    LIST_FOR_EACH (const struct link, link, links) {
        if (link->is_lost)
            return STANDING_HELD;
        if (link->slot == 0)
            return STANDING_OVERFLOW;
        if (link->step != 0 || link->seq != contact->seq)
            standing = STANDING_PENDING;
    }
    return standing;
}

bool standing_of_contact(struct arena *mem, struct db *db, const struct book *book,
                         const struct contact *contact, struct contact_standing *standing, struct error *err)
{
    struct links links;
    if (!db_links_list(mem, db, book->id, contact->id, &links, err))
        return false;
    *standing = (struct contact_standing){ .standing = judge(contact, &links) };
    if (links.count > 0)
        standing->shortfalls = entry_unpack(mem, links.items[0].shortfalls);
    LIST_FOR_EACH (const struct link, link, &links)
        if (link->agreed.len > 0 && !link->is_lost)
            *LIST_PUSH(mem, &standing->placements) =
                (struct placement){ (size_t)link->slot >> 8, (size_t)link->slot & 0xFF,
                                    entry_unpack(mem, link->agreed) };
    return true;
}
