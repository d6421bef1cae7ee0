#include "sync/handset/send.h"

#include "sync/handset/links.h"

/* Sets what the link offers, and gives whether there is anything to send. */
static bool prepare(struct handset_sync *sync, struct handset_link *link, bool *is_change, struct error *err)
{
    struct contact contact;
    struct vcard *view;
    if (!handset_linked_contact(sync->mem, sync, link, &contact, err))
        return false;
    bool is_in_step = link->etag && bytes_equal(bytes_of(link->etag), bytes_of(contact.etag));
    *is_change = link->luid ? !is_in_step : contact.etag && !link->awaits_map;
    link->offered_etag = contact.etag;
    link->offered = (struct bytes){ 0 };
    if (!*is_change || !contact.etag)
        return true;
    if (!handset_view(sync->mem, sync, contact.vcard, &view, err))
        return false;
    link->offered = vcard_write(view);
    /* A change to what the handset does not hold is none to it. */
    if (link->luid && link->etag && bytes_equal(link->offered, link->held)) {
        link->etag = contact.etag;
        *is_change = false;
    }
    return true;
}

static bool settle(struct handset_sync *sync, struct handset_link *link, struct error *err)
{
    if (!link->luid && !link->awaits_map)
        return db_handset_link_delete(sync->db, link, err);
    link->is_due = link->awaits_map;
    link->offered = (struct bytes){ 0 };
    return db_handset_link_save(sync->db, link, err);
}

bool handset_next_change(struct handset_sync *sync, struct handset_link *link, struct error *err)
{
    struct handset_session *session = &sync->session;
    for (;; session->sent_number = link->number) {
        bool is_change;
        if (!db_handset_link_next_due(sync->mem, sync->db, sync->handset.id, session->sent_number, link, err))
            return false;
        if (!link->number || (session->sent_len > 0 && session->sent_len < link->offered.len))
            return true;
        session->sent_len = 0;
        if (!prepare(sync, link, &is_change, err))
            return false;
        if (is_change)
            return true;
        if (!settle(sync, link, err))
            return false;
    }
}

bool handset_offer(struct handset_sync *sync, struct handset_link *link, const char *offer, struct error *err)
{
    link->offer = offer;
    link->etag = NULL; /* until it answers, the handset may have either version */
    if (offer) {
        sync->session.sent_number = link->number;
        sync->session.sent_len = 0;
    }
    return db_handset_link_save(sync->db, link, err);
}

static void take_offer(struct handset_link *link)
{
    link->held = link->offered;
    link->etag = link->offered_etag;
    link->is_own_wording = link->is_due = false;
    link->offer = link->offered_etag = link->former_luid = NULL;
    link->offered = (struct bytes){ 0 };
}

bool handset_confirm(struct handset_sync *sync, const char *offer, bool is_missing, struct error *err)
{
    struct handset_link link;
    if (!db_handset_link_by_offer(sync->mem, sync->db, sync->handset.id, offer, &link, err))
        return false;
    if (!link.number)
        return true;
    if (link.offered.len == 0)
        return db_handset_link_delete(sync->db, &link, err);
    if (is_missing) {
        handset_set_luid(&link, NULL);
    } else {
        take_offer(&link);
        link.awaits_map = !link.luid;
    }
    return db_handset_link_save(sync->db, &link, err);
}

bool handset_map(struct handset_sync *sync, int64_t number, const char *luid, struct error *err)
{
    struct handset_link link, holder;
    if (!db_handset_link_by_number(sync->mem, sync->db, sync->handset.id, number, &link, err) ||
        !db_handset_link_by_luid(sync->mem, sync->db, sync->handset.id, luid, &holder, err))
        return false;
    if (!link.number || holder.number == link.number)
        return true;
    handset_set_luid(&holder, NULL);
    if (holder.number && !db_handset_link_save(sync->db, &holder, err))
        return false;
    if (!link.luid && link.offered.len > 0) { /* its Status was lost, or is still to come */
        bool is_due = link.is_due;
        take_offer(&link);
        link.is_due = is_due;
    }
    handset_set_luid(&link, luid);
    return db_handset_link_save(sync->db, &link, err);
}
