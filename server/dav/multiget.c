/* addressbook-multiget (RFC 6352 8.7). Nearly every href is a name in the book that was asked, so those are
 * looked up in batches: on PostgreSQL each query is a round trip. */
#include <string.h>

#include "server/dav/methods.h"
#include "server/http/url.h"

struct multiget {
    struct resource book;
    const struct xml *href; /* the next one */
};

struct batch {
    struct arena mem;
    struct strings hrefs;
    struct contact_names names; /* of each href, decoded; NULL where it is not a name in the book */
    struct contacts found;
};

/* Still coded. NULL if the href leads elsewhere, or is a whole URL. */
static const char *name_in(const struct resource *book, const char *href)
{
    const char *name =
        bytes_start_with(bytes_of(href), bytes_of(book->href)) ? href + strlen(book->href) : href;
    return *name && !strchr(name, '/') ? name : NULL;
}

static bool read_batch(struct db *db, const struct multiget *multiget, struct batch *batch, struct error *err)
{
    const struct xml *element = multiget->href;
    for (size_t i = 0; element && i < COUNT_OF(batch->names.items); i++, element = xml_next_alike(element)) {
        const char *href = xml_text(&batch->mem, element);
        const char *name = name_in(&multiget->book, href);
        strings_add(&batch->mem, &batch->hrefs, href);
        batch->names.items[i] = name ? url_decode(&batch->mem, bytes_of(name)) : NULL;
    }
    return contacts_get_batch(&batch->mem, db, &multiget->book.book, &batch->names, &batch->found, err);
}

static bool find_by_name(struct multistatus *answer, const struct batch *batch, const char *name,
                         struct resource *member, struct error *err)
{
    LIST_FOR_EACH (const struct contact, contact, &batch->found) {
        if (strcmp(contact->name, name) == 0) {
            member->contact = *contact;
            return true;
        }
    }
    return contacts_get(&answer->scratch, answer->request->db, &member->book, name, &member->contact, err);
}

static bool find(struct multistatus *answer, const struct resource *book, const struct batch *batch,
                 size_t index, struct resource *found, struct error *err)
{
    const char *href = batch->hrefs.items[index], *decoded = batch->names.items[index];
    const char *name = name_in(book, href);
    if (!name)
        return resource_of_url(&answer->scratch, answer->request, href, found, err) &&
               resource_load(&answer->scratch, answer->request->db, found, err);
    *found = *book;
    found->kind = RESOURCE_CONTACT;
    if (decoded && find_by_name(answer, batch, decoded, found, err))
        return true;
    /* CardBook sends names as they are, so a "%" may stand for itself. */
    return (!decoded || err->kind == ERROR_NOT_FOUND) && find_by_name(answer, batch, name, found, err);
}

static bool add_batch(struct multistatus *answer, struct multiget *multiget, const struct batch *batch,
                      struct error *err)
{
    for (size_t i = 0; i < batch->hrefs.count && !multistatus_is_full(answer); i++) {
        struct resource found;
        if (find(answer, &multiget->book, batch, i, &found, err)) {
            if (!multistatus_add(answer, &found, err))
                return false;
        } else if (err->kind == ERROR_NOT_FOUND) {
            multistatus_add_missing(answer, &(struct resource){ .href = batch->hrefs.items[i] });
        } else {
            return false;
        }
        multiget->href = xml_next_alike(multiget->href);
    }
    return true;
}

static bool add_piece(struct multistatus *answer, bool *is_done, struct error *err)
{
    struct multiget *multiget = answer->state;
    struct db *db = answer->request->db;
    if (!db_begin_read(db, err))
        return false;
    bool ok = true;
    while (ok && multiget->href && !multistatus_is_full(answer)) {
        struct batch batch = { 0 };
        ok = read_batch(db, multiget, &batch, err) && add_batch(answer, multiget, &batch, err);
        arena_release(&batch.mem);
    }
    *is_done = !multiget->href;
    return db_end(db, ok, err);
}

bool multiget_respond(struct multistatus *answer, const struct resource *target, const struct xml *report,
                      struct error *err)
{
    struct multiget *multiget = ARENA_NEW(answer->request->mem, struct multiget, 1);
    *multiget = (struct multiget){ *target, xml_child(report, SPACE_DAV, "href") };
    answer->add_piece = add_piece;
    answer->state = multiget;
    return multistatus_respond(answer, err);
}
