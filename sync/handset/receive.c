#include "sync/handset/receive.h"

#include <string.h>

#include "sync/book/history.h"
#include "sync/book/shadow.h"
#include "sync/handset/likeness.h"
#include "sync/handset/links.h"
#include "sync/handset/reconcile.h"

enum {
    MAX_CANDIDATES = 64 /* for each key */
};

/* One item while it is taken in. */
struct intake {
    struct arena *mem;
    struct handset_sync *sync;
    const struct handset_item *item;
    struct vcard *returned;
    struct likeness likeness;
    struct handset_link link; /* its number is 0 until one is found */
    bool is_stranger;         /* what the link says that the handset holds is not this item */
};

static bool is_writable(const struct handset_sync *sync, const struct contact *contact)
{
    struct error reason;
    return contact->book_id == sync->book.id && books_require_writable(&sync->who, &sync->book, &reason);
}

static bool is_in_step(const struct handset_link *link, const struct contact *contact)
{
    return link->etag && contact->etag && strcmp(link->etag, contact->etag) == 0;
}

/* How well the item agrees with what the handset last had under its LUID; 0 if it is somebody else now, as
 * happens after a deletion or a reset. */
static size_t score_held(struct intake *intake)
{
    struct vcard *held;
    struct error unreadable;
    if (!vcard_parse(intake->mem, intake->link.held, &held, &unreadable))
        return 0;
    struct likeness before = likeness_of(held);
    size_t score = likeness_score(&before, &intake->likeness);
    return score > 0 ? score : likeness_is_plausible(&before, &intake->likeness);
}

static bool find_by_luid(struct intake *intake, struct error *err)
{
    struct handset_sync *sync = intake->sync;
    struct handset_link *link = &intake->link;
    if (!db_handset_link_by_luid(intake->mem, sync->db, sync->handset.id, intake->item->luid, link, err))
        return false;
    if (!link->number || !intake->item->is_called_new || score_held(intake) > 0)
        return true;
    struct handset_link lost = *link;
    handset_set_luid(&lost, NULL);
    link->number = 0;
    return db_handset_link_save(sync->db, &lost, err);
}

static bool score_candidate(struct intake *intake, const struct handset_link *candidate, size_t *score,
                            struct error *err)
{
    struct contact contact;
    struct vcard *view;
    *score = 0;
    if (!handset_linked_contact(intake->mem, intake->sync, candidate, &contact, err))
        return false;
    if (!contact.etag)
        return true;
    if (!handset_view(intake->mem, intake->sync, contact.vcard, &view, err))
        return false;
    struct likeness likeness = likeness_of(view);
    *score = likeness_score(&likeness, &intake->likeness);
    return true;
}

/* Among the contacts that the handset is not known to have. The one that had this LUID before a slow sync
 * wins a tie. */
static bool find_by_content(struct intake *intake, struct error *err)
{
    struct handset_sync *sync = intake->sync;
    struct handset_links candidates = { 0 };
    if (!db_handset_link_by_former_luid(intake->mem, sync->db, sync->handset.id, intake->item->luid,
                                        &intake->link, err) ||
        !db_handset_links_by_keys(intake->mem, sync->db, sync->handset.id, intake->likeness.name_key,
                                  intake->likeness.number_key, MAX_CANDIDATES, &candidates, err))
        return false;
    size_t best_score = score_held(intake);
    int64_t former = best_score > 0 ? intake->link.number : 0, best = former;
    LIST_FOR_EACH (const struct handset_link, candidate, &candidates) {
        size_t score;
        if (!score_candidate(intake, candidate, &score, err))
            return false;
        if (score > best_score) {
            best_score = score;
            best = candidate->number;
        }
    }
    intake->is_stranger = best != former;
    return db_handset_link_by_number(intake->mem, sync->db, sync->handset.id, best, &intake->link, err);
}

/* `etag` is of the version that the handset is now in step with, or NULL if it must be sent ours. */
static bool save_link(struct intake *intake, const char *etag, struct error *err)
{
    struct handset_link link = { intake->link.handset_id,     intake->link.number,   intake->link.contact_id,
                                 intake->item->luid,          .is_due = !etag,       .etag = etag,
                                 .held = intake->item->vcard, .is_own_wording = true };
    return db_handset_link_save(intake->sync->db, &link, err);
}

static bool put(struct intake *intake, const char *name, struct bytes vcard, struct contact *contact,
                struct error *err)
{
    struct handset_sync *sync = intake->sync;
    struct contact_outcome outcome;
    if (!contacts_put(intake->mem, sync->db, &sync->who, &sync->book, &(struct contact_put){ name, vcard },
                      &outcome, err))
        return false;
    *contact = outcome.contact;
    return true;
}

/* A handset copies the UID along with a contact, so the one that it sends may be somebody else's. */
static bool add(struct intake *intake, struct error *err)
{
    VCARD_FOR_EACH (uid, intake->returned, "UID")
        vcard_remove(uid);
    handset_drop_empty(intake->returned);
    struct contact contact;
    if (!put(intake, NULL, vcard_write(intake->returned), &contact, err))
        return false;
    intake->link = handset_new_link(intake->sync, contact.id);
    return save_link(intake, contact.etag, err);
}

/* Gives a deleted contact the vCard that it last had, if history still does. */
static bool recall(struct intake *intake, struct contact *contact, struct error *err)
{
    struct handset_sync *sync = intake->sync;
    struct versions last = { 0 };
    struct version_filter filter = { .contact_id = contact->id, .action = VERSION_DELETE, .limit = 1 };
    if (!db_contact_by_id(intake->mem, sync->db, filter.contact_id, contact, err) ||
        !history_list(intake->mem, sync->db, &sync->book, &filter, &last, err))
        return false;
    if (contact->etag) /* it is a group now, or a directory's that has been detached */
        *contact = (struct contact){ 0 };
    contact->vcard = last.count > 0 ? last.items[0].vcard : intake->link.held;
    return true;
}

/* A contact that has moved to another URL is a deleted one and a new one with its UID. The link follows it,
 * unless the handset has been given the new one too. */
static bool follow_move(struct intake *intake, struct contact *contact, struct error *err)
{
    struct handset_sync *sync = intake->sync;
    struct contact moved;
    bool is_unsent = false;
    if (!contact->uid)
        return true;
    if (!contacts_get_by_uid(intake->mem, sync->db, &sync->book, contact->uid, &moved, err))
        return err->kind == ERROR_NOT_FOUND;
    if (!db_handset_link_delete_unsent(sync->db, sync->handset.id, moved.id, &is_unsent, err))
        return false;
    if (is_unsent) {
        *contact = moved;
        intake->link.contact_id = moved.id;
    }
    return true;
}

static bool store_merged(struct intake *intake, struct contact *contact, const struct reconciled *merged,
                         struct error *err)
{
    struct handset_sync *sync = intake->sync;
    struct contact namesake;
    /* A deleted contact cannot come back once another has its UID, so the edit becomes a new one. */
    bool is_superseded = !contact->etag && contacts_get_by_uid(intake->mem, sync->db, &sync->book,
                                                               contact->uid, &namesake, err);
    if (is_superseded)
        return db_handset_link_delete(sync->db, &intake->link, err) && add(intake, err);
    return put(intake, contact->name, merged->vcard, contact, err) &&
           (merged->loser.len == 0 ||
            shadow_record_conflict(sync->db, sync->who.who, contact, merged->loser, err)) &&
           save_link(intake, merged->has_news ? NULL : contact->etag, err);
}

static bool update(struct intake *intake, struct error *err)
{
    struct handset_sync *sync = intake->sync;
    const struct handset_link *link = &intake->link;
    struct contact contact;
    if (!handset_linked_contact(intake->mem, sync, link, &contact, err) ||
        (!contact.etag && !(recall(intake, &contact, err) && follow_move(intake, &contact, err))))
        return false;
    struct reconciliation sides = {
        .stored = contact.vcard,
        .held = intake->is_stranger ? (struct bytes){ 0 } : link->held,
        .is_own_wording = link->is_own_wording,
        .is_in_step = is_in_step(link, &contact),
        .returned = intake->item->vcard,
        .mode = sync->session.mode,
    };
    struct reconciled merged;
    if (!handset_reconcile(intake->mem, &sides, &sync->limits, &merged, err))
        return false;
    bool is_changed = !bytes_equal(merged.vcard, contact.vcard);
    if (is_writable(sync, &contact) &&
        (is_changed || merged.loser.len > 0 || sides.mode == HANDSET_REFRESH_FROM_CLIENT))
        return store_merged(intake, &contact, &merged, err);
    return save_link(intake, is_changed || merged.has_news ? NULL : contact.etag, err);
}

static bool take_in(struct intake *intake, bool *is_added, struct error *err)
{
    if (!vcard_parse(intake->mem, intake->item->vcard, &intake->returned, err))
        return false;
    size_t count = 0;
    for (const struct vcard_property *property = intake->returned->first; property; property = property->next)
        if (++count > HANDSET_MAX_PROPERTIES)
            return error_set(err, ERROR_TOO_LARGE, "a vCard has more than %d properties",
                             HANDSET_MAX_PROPERTIES);
    intake->likeness = likeness_of(intake->returned);
    if (!find_by_luid(intake, err) || (!intake->link.number && !find_by_content(intake, err)))
        return false;
    *is_added = !intake->link.number;
    return *is_added ? add(intake, err) : update(intake, err);
}

bool handset_receive(struct handset_sync *sync, const struct handset_item *item, bool *is_added,
                     struct error *err)
{
    struct arena mem = { 0 };
    struct intake intake = { &mem, sync, item };
    bool ok = db_begin(sync->db, err) && db_end(sync->db, take_in(&intake, is_added, err), err);
    arena_release(&mem);
    return ok;
}

static bool delete_contact(struct handset_sync *sync, const struct handset_link *link,
                           const struct contact *contact, struct error *err)
{
    return (!contact->etag || contacts_delete(sync->db, &sync->who, &sync->book, contact->name,
                                              (struct conditions){ 0 }, err)) &&
           db_handset_link_delete(sync->db, link, err);
}

static bool take_deletion(struct arena *mem, struct handset_sync *sync, const char *luid, bool *is_known,
                          struct error *err)
{
    struct handset_link link;
    struct contact contact;
    if (!db_handset_link_by_luid(mem, sync->db, sync->handset.id, luid, &link, err))
        return false;
    *is_known = link.number != 0;
    if (!*is_known)
        return true;
    if (!handset_linked_contact(mem, sync, &link, &contact, err))
        return false;
    if (is_in_step(&link, &contact) && is_writable(sync, &contact))
        return delete_contact(sync, &link, &contact, err);
    handset_set_luid(&link, NULL);
    return db_handset_link_save(sync->db, &link, err);
}

bool handset_receive_deletion(struct handset_sync *sync, const char *luid, bool *is_known, struct error *err)
{
    struct arena mem = { 0 };
    bool ok = take_deletion(&mem, sync, luid, is_known, err);
    arena_release(&mem);
    return ok;
}

static bool delete_unclaimed(struct arena *mem, struct handset_sync *sync, struct handset_link *link,
                             struct error *err)
{
    struct contact contact;
    link->handset_id = sync->handset.id;
    return handset_linked_contact(mem, sync, link, &contact, err) &&
           (!is_writable(sync, &contact) || delete_contact(sync, link, &contact, err));
}

bool handset_end_receiving(struct handset_sync *sync, struct error *err)
{
    if (sync->session.mode != HANDSET_REFRESH_FROM_CLIENT)
        return true;
    struct handset_links links = { 0 };
    bool ok = db_handset_links_list(sync->mem, sync->db, sync->handset.id, &links, err);
    for (size_t i = 0; ok && i < links.count; i++) {
        struct arena mem = { 0 };
        ok = links.items[i].luid || delete_unclaimed(&mem, sync, &links.items[i], err);
        arena_release(&mem);
    }
    return ok;
}
