#include "sync/engine/ledger.h"

#include <inttypes.h>

#include "db/attachments.h"
#include "db/versions.h"
#include "sync/book/shadow.h"

struct loading {
    struct ledger *ledger;
    struct map by_id, by_uid; /* the second has only the book's own live contacts */
};

static const char *key_of(struct arena *mem, int64_t contact_id, int64_t part)
{
    return arena_printf(mem, "%" PRId64 " %" PRId64, contact_id, part);
}

/* `vcard` lives as long as the model. */
static struct member *add_member(struct loading *loading, const struct contact *contact, struct bytes vcard)
{
    struct book_model *model = loading->ledger->model;
    struct member *member = model_add_member(model);
    struct error ignored; /* the store holds only what has parsed before */
    member->contact = *contact;
    member->is_live = contact->etag != NULL;
    member->is_from_directory = contact->book_id != loading->ledger->book->id;
    if (vcard.len > 0 && !vcard_parse(model->mem, vcard, &member->card, &ignored))
        member->card = vcard_new(model->mem, contact->uid);
    map_put(model->mem, &loading->by_id, key_of(model->mem, contact->id, 0), member);
    if (member->is_live && !member->is_from_directory)
        map_put(model->mem, &loading->by_uid, contact->uid, member);
    return member;
}

static bool load_contacts(struct loading *loading, struct error *err)
{
    struct ledger *ledger = loading->ledger;
    struct contacts contacts = { 0 };
    if (!db_contacts_page(ledger->model->mem, ledger->db, ledger->book->id, 0, 0, &contacts, err))
        return false;
    LIST_FOR_EACH (const struct contact, contact, &contacts)
        add_member(loading, contact, contact->vcard);
    return true;
}

static bool has_link(const struct ledger *ledger, const struct member *member)
{
    LIST_FOR_EACH (const struct link, link, &ledger->links)
        if (link->contact_id == member->contact.id)
            return true;
    return false;
}

/* The member for a link whose contact the book no longer lists. */
static bool load_departed(struct loading *loading, int64_t contact_id, struct member **member,
                          struct error *err)
{
    struct ledger *ledger = loading->ledger;
    struct arena *mem = ledger->model->mem;
    struct contact contact;
    struct versions deletions = { 0 };
    struct version_filter last_deletion = { .contact_id = contact_id, .action = VERSION_DELETE, .limit = 1 };
    if (!db_contact_by_id(mem, ledger->db, contact_id, &contact, err) ||
        !db_versions_list(mem, ledger->db, ledger->book->id, &last_deletion, &deletions, err))
        return false;
    /* A client that renames a resource deletes the contact and adds it again under the same UID. */
    struct member *heir = contact.book_id == ledger->book->id ? map_get(&loading->by_uid, contact.uid) : NULL;
    if (heir && !has_link(ledger, heir) && heir->ties.count == 0) {
        map_put(mem, &loading->by_id, key_of(mem, contact_id, 0), *member = heir);
        return true;
    }
    contact.etag = NULL; /* it may live on in a directory that was detached */
    *member = add_member(loading, &contact,
                         deletions.count > 0 && !heir ? deletions.items[0].vcard : (struct bytes){ 0 });
    return true;
}

static void add_link(struct book_model *model, struct member *member, const struct link *link)
{
    member->synced_seq = link->seq;
    member->digest = (uint64_t)link->digest;
    if (link->shortfalls.len > 0)
        member->shortfalls = entry_unpack(model->mem, link->shortfalls);
    if (link->slot == 0) {
        member->was_without_slot = true;
        return;
    }
    struct tie *tie = model_add_tie(model, member);
    tie->part = (size_t)link->part;
    tie->slot_id = (uint16_t)link->slot;
    tie->uid = (uint16_t)link->uid;
    tie->agreed = entry_unpack(model->mem, link->agreed);
    tie->planned = entry_unpack(model->mem, link->planned);
    tie->is_in_doubt = link->step != 0;
}

bool ledger_load(struct ledger *ledger, struct error *err)
{
    struct arena *mem = ledger->model->mem;
    struct loading loading = { .ledger = ledger };
    if (!load_contacts(&loading, err) ||
        !db_links_list(mem, ledger->db, ledger->book->id, 0, &ledger->links, err))
        return false;
    LIST_FOR_EACH (const struct link, link, &ledger->links) {
        struct member *member = map_get(&loading.by_id, key_of(mem, link->contact_id, 0));
        if (!member && link->slot != 0 && !load_departed(&loading, link->contact_id, &member, err))
            return false;
        if (member)
            add_link(ledger->model, member, link);
    }
    return true;
}

/* A directory's history is no place for what one card's holder wrote. So that goes into the history of the
 * card's book as a deleted contact, which the holder can restore as their own. */
static bool keep_overruled(struct ledger *ledger, struct bytes vcard, struct error *err)
{
    struct arena *mem = ledger->model->mem;
    struct vcard *card;
    if (!vcard_parse(mem, vcard, &card, err))
        return false;
    struct contact contact = { .book_id = ledger->book->id, .uid = vcard_uid(card), .vcard = vcard };
    return shadow_save(mem, ledger->db, WHO_CARD, &contact, err) &&
           shadow_delete(ledger->db, WHO_CARD, &contact, err);
}

static bool save_contact(struct ledger *ledger, struct member *member, struct error *err)
{
    struct contact *contact = &member->contact;
    bool was_pending = contact->seq != member->synced_seq;
    if (member->is_from_directory)
        return member->conflict.len == 0 || keep_overruled(ledger, member->conflict, err);
    if (member->is_deleted_by_card)
        return shadow_delete(ledger->db, WHO_CARD, contact, err);
    if (!member->is_changed_by_card)
        return true;
    contact->book_id = ledger->book->id;
    contact->vcard = vcard_write(member->card);
    if (!shadow_save(ledger->model->mem, ledger->db, WHO_CARD, contact, err))
        return false;
    if (!was_pending) /* the card's own edit is nothing that the card lacks */
        member->synced_seq = contact->seq;
    return member->conflict.len == 0 ||
           shadow_record_conflict(ledger->db, WHO_CARD, contact, member->conflict, err);
}

static struct link link_of_tie(struct arena *mem, const struct tie *tie, struct link link, size_t step_offset)
{
    link.part = (int64_t)tie->part;
    link.slot = tie->slot ? tie->slot->id : tie->slot_id;
    link.uid = tie->slot && !tie->is_in_doubt ? tie->slot->uid : tie->uid;
    link.agreed = entry_pack(mem, &tie->agreed);
    if (tie->last_step != 0 || tie->is_in_doubt) {
        link.step = tie->last_step != 0 ? (int64_t)(step_offset + tie->last_step) : LINK_STEP_TORN;
        link.planned = entry_pack(mem, &tie->planned);
    }
    return link;
}

static void add_links_of(struct arena *mem, const struct member *member, size_t step_offset,
                         struct links *links)
{
    struct link common = {
        .contact_id = member->contact.id,
        .seq = member->is_settled ? member->contact.seq : member->synced_seq,
        .digest = (int64_t)member->digest,
        .shortfalls = entry_pack(mem, &member->shortfalls),
    };
    bool has_slot = false;
    for (size_t i = 0; i < member->ties.count; i++) {
        const struct tie *tie = member->ties.items[i];
        bool holds_slot = tie->slot || (tie->is_frozen && member->is_live);
        if (holds_slot || tie->last_step != 0)
            *LIST_PUSH(mem, links) = link_of_tie(mem, tie, common, step_offset);
        has_slot |= holds_slot;
    }
    if (!has_slot && member->is_live && (member->is_settled || member->was_without_slot)) {
        common.part = (int64_t)member->ties.count;
        *LIST_PUSH(mem, links) = common;
    }
}

static bool links_equal(const struct link *a, const struct link *b)
{
    return a->slot == b->slot && a->uid == b->uid && a->seq == b->seq && a->digest == b->digest &&
           a->step == b->step && a->is_lost == b->is_lost && bytes_equal(a->agreed, b->agreed) &&
           bytes_equal(a->planned, b->planned) && bytes_equal(a->shortfalls, b->shortfalls);
}

/* Writes only what differs, so that an unchanged card costs the store next to nothing. */
static bool replace_links(struct ledger *ledger, const struct links *links, struct error *err)
{
    struct arena *mem = ledger->model->mem;
    struct map unclaimed = { 0 };
    LIST_FOR_EACH (struct link, old, &ledger->links)
        map_put(mem, &unclaimed, key_of(mem, old->contact_id, old->part), old);
    LIST_FOR_EACH (const struct link, link, links) {
        const char *key = key_of(mem, link->contact_id, link->part);
        const struct link *old = map_get(&unclaimed, key);
        map_put(mem, &unclaimed, key, NULL);
        if ((!old || !links_equal(old, link)) && !db_link_write(ledger->db, ledger->book->id, link, err))
            return false;
    }
    LIST_FOR_EACH (const struct link, old, &ledger->links)
        if (map_get(&unclaimed, key_of(mem, old->contact_id, old->part)) &&
            !db_link_delete(ledger->db, ledger->book->id, old, err))
            return false;
    return true;
}

bool ledger_save(struct ledger *ledger, size_t step_offset, struct error *err)
{
    const struct members *members = &ledger->model->members;
    struct links links = { 0 };
    for (size_t i = 0; i < members->count; i++) {
        if (!save_contact(ledger, members->items[i], err))
            return false;
        add_links_of(ledger->model->mem, members->items[i], step_offset, &links);
    }
    return replace_links(ledger, &links, err);
}

bool ledger_save_losses(struct ledger *ledger, struct error *err)
{
    struct book_model *model = ledger->model;
    struct map lost = { 0 };
    for (size_t i = 0; i < model->members.count; i++) {
        const struct member *member = model->members.items[i];
        for (size_t k = 0; member->is_live && !member->is_from_directory && k < member->ties.count; k++) {
            struct tie *tie = member->ties.items[k];
            map_put(model->mem, &lost, key_of(model->mem, member->contact.id, (int64_t)tie->part),
                    tie->is_lost ? tie : NULL);
        }
    }
    struct links links = { 0 };
    LIST_FOR_EACH (const struct link, old, &ledger->links) {
        struct link *link = LIST_PUSH(model->mem, &links);
        *link = *old;
        link->is_lost = map_get(&lost, key_of(model->mem, old->contact_id, old->part)) != NULL;
        link->uid = model->has_same_pbid ? old->uid : 0; /* the new PBID is about to be stored as known */
    }
    return replace_links(ledger, &links, err);
}
