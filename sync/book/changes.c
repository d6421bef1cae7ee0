/* A token says how far the client has read each source of the book's listing:
 *
 *     EPOCH-SEQ                  the book's own contacts
 *     EPOCH-SEQ_DIRECTORY.SEQ    and those of a directory
 *     EPOCH-SEQ_DIRECTORY~SEQ    a page ended among the removals of a directory that was detached
 */
#include "sync/book/changes.h"

#include <inttypes.h>
#include <string.h>

#include "base/buffer.h"
#include "codec/text/decimal.h"
#include "sync/book/directories.h"

struct source {
    int64_t book_id;
    int64_t newest; /* its seq now */
    bool is_listed; /* the book itself, or a directory that is attached */

    /* From the token. */
    bool is_known; /* the client may hold contacts of it */
    bool is_leaving;
    int64_t seq;
};

/* The book itself comes first. */
struct sources LIST_OF(struct source);

static bool list_sources(struct arena *mem, struct db *db, const struct book *book, struct sources *sources,
                         struct error *err)
{
    struct attachments attachments = { 0 };
    if (book->has_directories && !db_attachments_of(mem, db, book->id, &attachments, err))
        return false;
    *LIST_PUSH(mem, sources) = (struct source){ .book_id = book->id, .newest = book->seq, .is_listed = true };
    LIST_FOR_EACH (const struct attachment, row, &attachments) {
        *LIST_PUSH(mem, sources) = (struct source){ .book_id = row->directory_id,
                                                    .newest = row->seq,
                                                    .is_listed = row->is_attached };
    }
    return true;
}

static const char *write_token(struct arena *mem, const struct book *book, const struct sources *sources)
{
    struct buffer token = { .mem = mem };
    buffer_printf(&token, "%s-%" PRId64, book->epoch, sources->items[0].seq);
    for (const struct source *source = sources->items + 1; source < sources->items + sources->count;
         source++) {
        if (source->is_known)
            buffer_printf(&token, "_%" PRId64 "%c%" PRId64, source->book_id, source->is_leaving ? '~' : '.',
                          source->seq);
    }
    return buffer_text(&token);
}

static bool take_text(struct bytes *rest, const char *text)
{
    struct bytes taken;
    return bytes_start_with(*rest, bytes_of(text)) && bytes_take(rest, strlen(text), &taken);
}

static bool take_position(struct bytes *rest, struct source *source)
{
    source->is_known = true;
    return decimal_take(rest, &source->seq) && source->seq <= source->newest;
}

static bool take_directory(struct bytes *rest, struct sources *sources)
{
    int64_t id = 0;
    if (!take_text(rest, "_") || !decimal_take(rest, &id))
        return false;
    LIST_FOR_EACH (struct source, source, sources) {
        if (source->book_id == id && !source->is_known) {
            source->is_leaving = take_text(rest, "~");
            return (source->is_leaving || take_text(rest, ".")) && take_position(rest, source);
        }
    }
    return false;
}

static bool read_token(const char *token, const struct book *book, struct sources *sources, struct error *err)
{
    struct bytes rest = bytes_of(token);
    bool ok =
        take_text(&rest, book->epoch) && take_text(&rest, "-") && take_position(&rest, &sources->items[0]);
    while (ok && rest.len > 0)
        ok = take_directory(&rest, sources);
    return ok ||
           error_set(err, ERROR_PRECONDITION, "the sync token is not valid for this book: start afresh");
}

static void mark_read(struct source *source)
{
    source->is_known = source->is_listed;
    source->is_leaving = false;
    source->seq = source->newest;
}

bool changes_token(struct arena *mem, struct db *db, const struct book *book, const char **token,
                   struct error *err)
{
    struct sources sources = { 0 };
    if (!list_sources(mem, db, book, &sources, err))
        return false;
    LIST_FOR_EACH (struct source, source, &sources)
        mark_read(source);
    *token = write_token(mem, book, &sources);
    return true;
}

struct walk {
    const struct contact_visitor *visitor;
    struct source *source;
    struct buffer name; /* starts with the source's prefix */
    size_t prefix_len;
    size_t room;
    bool has_more;
};

/* A directory's contact as a card's book lists it. */
static bool visit_borrowed(struct walk *walk, struct contact contact)
{
    walk->name.len = walk->prefix_len;
    buffer_add_text(&walk->name, contact.name);
    contact.name = buffer_text(&walk->name);
    if (walk->source->is_leaving)
        contact = (struct contact){
            .id = contact.id, .book_id = contact.book_id, .name = contact.name, .uid = contact.uid
        };
    return walk->visitor->visit(walk->visitor->self, &contact);
}

static bool pass_on(void *self, const struct contact *contact)
{
    struct walk *walk = self;
    walk->has_more = walk->room == 0;
    if (walk->has_more)
        return false;
    walk->room--;
    walk->source->is_known = true;
    walk->source->seq = contact->seq;
    walk->has_more = !(walk->prefix_len > 0 ? visit_borrowed(walk, *contact)
                                            : walk->visitor->visit(walk->visitor->self, contact));
    return !walk->has_more;
}

static bool walk_source(struct arena *mem, struct db *db, const struct book *book, struct walk *walk,
                        struct error *err)
{
    struct source *source = walk->source;
    /* When a directory is detached, or attached again halfway through that, all of it is told afresh. */
    if (source->is_leaving == source->is_listed) {
        source->is_leaving = !source->is_listed;
        source->seq = 0;
    }
    walk->name = (struct buffer){ .mem = mem };
    if (source->book_id != book->id)
        buffer_add_text(&walk->name, directories_listed_name(mem, source->book_id, ""));
    walk->prefix_len = walk->name.len;
    struct contact_range range = { source->book_id, .after_seq = source->seq,
                                   .has_deleted = source->is_known };
    struct contact_visitor relay = *walk->visitor;
    relay.visit = pass_on;
    relay.self = walk;
    if (source->seq < source->newest && !db_contacts_walk(db, &range, &relay, err))
        return false;
    if (!walk->has_more)
        mark_read(source);
    return true;
}

static bool walk_book(struct arena *mem, struct db *db, int64_t book_id, const char *since, struct walk *walk,
                      struct changes *changes, struct error *err)
{
    struct book book;
    struct sources sources = { 0 };
    if (!db_book_by_id(mem, db, book_id, &book, err) || !list_sources(mem, db, &book, &sources, err) ||
        (*since && !read_token(since, &book, &sources, err)))
        return false;
    LIST_FOR_EACH (struct source, source, &sources) {
        walk->source = source;
        if (!walk->has_more && (source->is_listed || source->is_known) &&
            !walk_source(mem, db, &book, walk, err))
            return false;
    }
    *changes = (struct changes){ write_token(mem, &book, &sources), walk->has_more };
    return true;
}

bool changes_since(struct arena *mem, struct db *db, const struct book *book, const char *since, size_t limit,
                   const struct contact_visitor *visitor, struct changes *changes, struct error *err)
{
    /* Most requests are polls that find nothing. */
    *changes = (struct changes){ 0 };
    if (since && !changes_token(mem, db, book, &changes->token, err))
        return false;
    if (since && strcmp(since, changes->token) == 0)
        return true;
    /* The book is read again in one view with its contacts, so that the token fits exactly what was told. */
    struct walk walk = { .visitor = visitor, .room = limit ? limit : SIZE_MAX };
    return db_begin_read(db, err) &&
           db_end(db, walk_book(mem, db, book->id, since ? since : "", &walk, changes, err), err);
}
