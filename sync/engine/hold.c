#include "sync/engine/hold.h"

#include "db/links.h"
#include "db/signal.h"
#include "db/states.h"
#include "sync/book/shadow.h"
#include "sync/fleet/audit.h"

/* Whether the card has lost every part of the contact whose links start at `first`. */
static bool is_wholly_lost(const struct links *links, const struct link *first)
{
    for (const struct link *link = first; link < links->items + links->count; link++) {
        if (link->contact_id != first->contact_id)
            break;
        if (!link->is_lost || link->step != 0)
            return false;
    }
    return true;
}

static bool delete_lost(struct arena *mem, struct db *db, const struct principal *who,
                        const struct book *book, struct error *err)
{
    struct links links;
    if (!db_links_list(mem, db, book->id, 0, &links, err))
        return false;
    LIST_FOR_EACH (const struct link, link, &links) {
        struct contact contact;
        if ((link > links.items && link[-1].contact_id == link->contact_id) || !is_wholly_lost(&links, link))
            continue;
        if (!db_contact_by_id(mem, db, link->contact_id, &contact, err))
            return false;
        /* An edit beats a deletion here too. */
        if (contact.etag && contact.seq == link->seq && !shadow_delete(db, who->who, &contact, err))
            return false;
    }
    return true;
}

static bool resolve(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                    enum hold_choice choice, struct error *err)
{
    struct book_state state;
    if (!db_book_state_get(mem, db, book->id, &state, err))
        return false;
    if (!state.is_held)
        return error_set(err, ERROR_CONFLICT, "the book is not held");
    state.is_held = false;
    db_signal(db, DB_TOPIC_BOOKS);
    if (choice == HOLD_ACCEPT && !delete_lost(mem, db, who, book, err))
        return false;
    /* A contact without a link is written to the card like a new one. */
    return db_links_delete_lost(db, book->id, err) && db_book_state_write(db, book->id, &state, err) &&
           audit_record(db, who->who, choice == HOLD_RESTORE ? "hold.restore" : "hold.accept",
                        book->public_id, NULL, err);
}

bool hold_resolve(struct db *db, const struct principal *who, const struct book *book,
                  enum hold_choice choice, struct error *err)
{
    struct arena mem = { 0 };
    bool ok = principal_require(who, PERMISSION_WRITE, err) && db_begin(db, err) &&
              db_end(db, resolve(&mem, db, who, book, choice, err), err);
    arena_release(&mem);
    return ok;
}
