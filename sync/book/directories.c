#include "sync/book/directories.h"

#include <inttypes.h>
#include <string.h>

#include "codec/sim/catalogue.h"
#include "codec/text/decimal.h"
#include "db/signal.h"
#include "sync/fleet/audit.h"
#include "sync/fleet/events.h"

#define NAME_PREFIX "directory~"

bool directories_check(const struct book *directory, const char *kind, struct error *err)
{
    if (directory->iccid)
        return error_set(err, ERROR_CONFLICT, "only a plain book can be a directory");
    for (enum sim_book_kind known = 0; known < SIM_BOOK_KIND_COUNT; known++) {
        if (!kind || (known != SIM_BOOK_HIDDEN && strcmp(kind, sim_book_kind_name(known)) == 0))
            return true;
    }
    return error_in_field(err, "kind",
                          "a directory goes into a card's book of a kind such as global, local, fdn or ice");
}

static bool set_attached(struct arena *mem, struct db *db, const struct principal *who,
                         const struct book *directory, const struct book *book, bool is_attached,
                         struct error *err)
{
    bool changed = false;
    if (!db_attachment_set(db, book->id, directory->id, is_attached, &changed, err))
        return false;
    if (!changed)
        return true;
    int64_t seq = 0;
    db_signal(db, DB_TOPIC_BOOKS);
    struct event event = { .type = EVENT_BOOK_CHANGED, .iccid = book->iccid, .book = book->public_id };
    return db_book_touch(db, book->id, &seq, err) && events_emit(db, &event, err) &&
           audit_record(db, who->who, is_attached ? "directory.attach" : "directory.detach", book->public_id,
                        arena_printf(mem, "directory %s", directory->public_id), err);
}

static bool attach(struct arena *mem, struct db *db, const struct principal *who,
                   const struct book *directory, const struct card_book *wanted, struct error *err)
{
    struct book book;
    bool found = db_book_by_public_id(mem, db, books_card_book_id(mem, wanted), &book, err) ||
                 (err->kind == ERROR_NOT_FOUND && books_ensure(mem, db, wanted, &book, err));
    return found && books_require_writable(who, &book, err) &&
           set_attached(mem, db, who, directory, &book, true, err);
}

bool directories_attach(struct db *db, const struct principal *who, const struct book *directory,
                        const struct card_record *card, const char *kind, struct error *err)
{
    struct card_book wanted = { .iccid = card->iccid, .kind = kind ? kind : BOOK_KIND_GLOBAL };
    if (!directories_check(directory, kind, err) || !db_begin(db, err))
        return false;
    struct arena mem = { 0 };
    bool ok = attach(&mem, db, who, directory, &wanted, err);
    arena_release(&mem);
    return db_end(db, ok, err);
}

static bool detach(struct arena *mem, struct db *db, const struct principal *who,
                   const struct book *directory, const struct book_filter *filter, struct error *err)
{
    struct books books = { 0 };
    if (!db_books_list(mem, db, filter, &books, err))
        return false;
    LIST_FOR_EACH (const struct book, book, &books) {
        if (!set_attached(mem, db, who, directory, book, false, err))
            return false;
    }
    return true;
}

bool directories_detach(struct db *db, const struct principal *who, const struct book *directory,
                        const struct card_record *card, const char *kind, struct error *err)
{
    if (!principal_require(who, PERMISSION_WRITE, err) || !db_begin(db, err))
        return false;
    struct arena mem = { 0 };
    bool ok =
        detach(&mem, db, who, directory, &(struct book_filter){ .iccid = card->iccid, .kind = kind }, err);
    arena_release(&mem);
    return db_end(db, ok, err);
}

bool directories_of(struct arena *mem, struct db *db, const struct book *book,
                    struct attachments *attachments, struct error *err)
{
    struct attachments all = { 0 };
    if (!db_attachments_of(mem, db, book->id, &all, err))
        return false;
    LIST_FOR_EACH (const struct attachment, attachment, &all) {
        if (attachment->is_attached)
            *LIST_PUSH(mem, attachments) = *attachment;
    }
    return true;
}

char *directories_listed_name(struct arena *mem, int64_t directory_id, const char *own_name)
{
    return arena_printf(mem, NAME_PREFIX "%" PRId64 "~%s", directory_id, own_name);
}

bool directories_split_name(const char *name, int64_t *directory_id, const char **own_name)
{
    int64_t id = 0;
    if (strncmp(name, NAME_PREFIX, strlen(NAME_PREFIX)) != 0)
        return false;
    struct bytes rest = bytes_of(name + strlen(NAME_PREFIX));
    if (!decimal_take(&rest, &id) || !bytes_start_with(rest, bytes_of("~")))
        return false;
    *directory_id = id;
    *own_name = (const char *)rest.data + 1;
    return true;
}
