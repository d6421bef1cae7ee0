#include "sync/handset/links.h"

#include <inttypes.h>

#include "sync/handset/likeness.h"

struct handset_link handset_new_link(struct handset_sync *sync, int64_t contact_id)
{
    return (struct handset_link){ sync->handset.id, ++sync->handset.last_number, contact_id };
}

void handset_set_luid(struct handset_link *link, const char *luid)
{
    link->luid = luid;
    link->former_luid = link->name_key = link->number_key = NULL;
    link->awaits_map = false;
    link->is_due |= !luid;
}

bool handset_linked_contact(struct arena *mem, struct handset_sync *sync, const struct handset_link *link,
                            struct contact *contact, struct error *err)
{
    bool is_found = contacts_get_by_id(mem, sync->db, &sync->book, link->contact_id, contact, err);
    if (!is_found || contact->is_group)
        *contact = (struct contact){ .id = link->contact_id };
    return is_found || err->kind == ERROR_NOT_FOUND;
}

bool handset_view(struct arena *mem, const struct handset_sync *sync, struct bytes vcard, struct vcard **view,
                  struct error *err)
{
    if (!vcard_parse(mem, vcard, view, err))
        return false;
    *view = handset_fit(*view, &sync->limits);
    return true;
}

struct survey {
    struct handset_sync *sync;
    struct map unmet;         /* the links whose contact has not been met, by its id */
    struct handset_links due; /* brief ones */
};

static const char *key_of(struct arena *mem, int64_t contact_id)
{
    return arena_printf(mem, "%" PRId64, contact_id);
}

static bool visit(void *self, const struct contact *contact)
{
    struct survey *survey = self;
    struct arena *mem = survey->sync->mem;
    if (contact->is_group)
        return true;
    const char *key = key_of(mem, contact->id);
    const struct handset_link *link = map_get(&survey->unmet, key);
    if (!link)
        *LIST_PUSH(mem, &survey->due) = handset_new_link(survey->sync, contact->id);
    else if (!link->luid || !bytes_equal(bytes_of(link->etag), bytes_of(contact->etag)))
        *LIST_PUSH(mem, &survey->due) = *link;
    map_put(mem, &survey->unmet, key, NULL);
    return true;
}

static bool set_keys(struct arena *mem, struct handset_sync *sync, struct handset_link *link,
                     struct error *err)
{
    struct contact contact;
    struct vcard *view;
    link->name_key = link->number_key = NULL;
    if (!handset_linked_contact(mem, sync, link, &contact, err))
        return false;
    if (!contact.etag)
        return true;
    if (!handset_view(mem, sync, contact.vcard, &view, err))
        return false;
    struct likeness likeness = likeness_of(view);
    link->name_key = likeness.name_key;
    link->number_key = likeness.number_key;
    return true;
}

static bool mark_due(struct arena *mem, struct handset_sync *sync, const struct handset_link *brief,
                     struct error *err)
{
    struct handset_link link;
    if (!db_handset_link_by_number(mem, sync->db, sync->handset.id, brief->number, &link, err))
        return false;
    if (!link.number)
        link = *brief;
    link.is_due = true;
    return (link.luid || set_keys(mem, sync, &link, err)) && db_handset_link_save(sync->db, &link, err);
}

static bool find_due(struct survey *survey, struct error *err)
{
    struct handset_sync *sync = survey->sync;
    struct handset_links links = { 0 };
    if (!db_handset_links_list(sync->mem, sync->db, sync->handset.id, &links, err))
        return false;
    LIST_FOR_EACH (struct handset_link, link, &links)
        map_put(sync->mem, &survey->unmet, key_of(sync->mem, link->contact_id), link);
    if (!contacts_each(sync->db, &sync->book, &(struct contact_visitor){ visit, survey }, err))
        return false;
    LIST_FOR_EACH (const struct handset_link, link, &links)
        if (map_get(&survey->unmet, key_of(sync->mem, link->contact_id)))
            *LIST_PUSH(sync->mem, &survey->due) = *link;
    return true;
}

static bool reset_for_mode(struct handset_sync *sync, struct error *err)
{
    enum handset_mode mode = sync->session.mode;
    if (!handset_mode_is_whole(mode))
        return true;
    sync->handset.anchor = NULL;
    return mode == HANDSET_REFRESH_FROM_SERVER
               ? db_handset_links_delete(sync->db, sync->handset.id, err)
               : db_handset_links_doubt_luids(sync->db, sync->handset.id, err);
}

bool handset_survey(struct handset_sync *sync, struct error *err)
{
    struct survey survey = { sync };
    bool ok = db_handset_links_withdraw_offers(sync->db, sync->handset.id, err) &&
              reset_for_mode(sync, err) && find_due(&survey, err);
    for (size_t i = 0; ok && i < survey.due.count; i++) {
        struct arena mem = { 0 };
        ok = mark_due(&mem, sync, &survey.due.items[i], err);
        arena_release(&mem);
    }
    return ok;
}
