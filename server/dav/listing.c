#include "server/dav/listing.h"

#include "sync/book/changes.h"

struct walk {
    struct multistatus *answer;
    struct listing *listing;
    struct resource member;
    bool is_past_limit, has_failed;
    struct error *err;
};

static bool visit(void *self, const struct contact *contact)
{
    struct walk *walk = self;
    struct listing *listing = walk->listing;
    struct multistatus *answer = walk->answer;
    bool is_listed =
        contact->etag ? !listing->filter || filter_matches(&answer->scratch, listing->filter, contact->vcard)
                      : listing->shows_deleted;
    arena_release(&answer->scratch);
    if (!is_listed)
        return true;
    walk->is_past_limit = listing->limit > 0 && listing->count == listing->limit;
    if (walk->is_past_limit)
        return false;
    listing->count++;
    walk->member.contact = *contact;
    if (contact->etag)
        walk->has_failed = !multistatus_add(answer, &walk->member, walk->err);
    else
        multistatus_add_missing(answer, &walk->member);
    return !walk->has_failed && !multistatus_is_full(answer);
}

bool listing_add_piece(struct multistatus *answer, struct listing *listing, bool *is_done, struct error *err)
{
    struct http_request *request = answer->request;
    struct walk walk = { answer, listing, .member = listing->book, .err = err };
    walk.member.kind = RESOURCE_CONTACT;
    struct contact_visitor visitor = { visit, &walk,
                                       .wants_vcards = answer->selection.needs_vcards || listing->filter,
                                       .is_brief = !answer->selection.needs_details,
                                       .signature = listing->filter ? filter_signature(listing->filter) : 0 };
    /* Without a filter the store can keep the limit itself, and its token then follows the last response. */
    size_t room = listing->limit > 0 && !listing->filter ? listing->limit - listing->count : 0;
    struct changes changes;
    if (!changes_since(request->mem, request->db, &listing->book.book, listing->token, room, &visitor,
                       &changes, err) ||
        walk.has_failed)
        return false;
    listing->token = changes.token;
    bool has_used_room = room > 0 && listing->count == listing->limit;
    bool is_truncated = walk.is_past_limit || (has_used_room && changes.has_more);
    if (is_truncated)
        multistatus_add_truncated(answer, &listing->book);
    *is_done = is_truncated || !changes.has_more;
    return true;
}
